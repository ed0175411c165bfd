"""What a designer does in the GUI: the buttons are pressed and the keys are typed."""

import os
import runpy
import time

import FreeCAD
import FreeCADGui
from steps import GIVEN, step

from gearcad.macros import freecad
from gearcad.macros.freecad.qt import QtCore, QtGui, QtWidgets
from gearcad.spec.keys import spec_of

window = FreeCADGui.getMainWindow()
Buttons = QtWidgets.QDialogButtonBox.StandardButton


def settle():
    """Let the panel notice the typing, and let closed panels go."""
    for _ in range(500):
        QtWidgets.QApplication.processEvents()
        QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.Type.DeferredDelete)
        if not (panel() and any(t.isActive() for t in panel().findChildren(QtCore.QTimer))):
            return
        time.sleep(0.02)


def panel():
    return window.findChild(QtWidgets.QWidget, "gearcad_panel")


def widget(name):
    return panel().findChild(QtWidgets.QWidget, name)


def run(command, *selection):
    FreeCADGui.Selection.clearSelection()
    for obj in selection:
        FreeCADGui.Selection.addSelection(obj)
    FreeCADGui.runCommand(f"gearcad_{command}")
    settle()


def type_in(**values):
    for name, text in values.items():
        widget(name).clear()
        for letter in text:
            plain = QtCore.Qt.KeyboardModifier.NoModifier
            event = QtGui.QKeyEvent(QtCore.QEvent.Type.KeyPress, 0, plain, letter)
            QtWidgets.QApplication.sendEvent(widget(name), event)
    settle()


def press(button):
    boxes = window.findChildren(QtWidgets.QDialogButtonBox)
    next(box for box in boxes if box.isVisible()).button(button).click()
    settle()


def answer(reply):
    """Deal with the next modal dialog."""

    def attempt():
        dialog = QtWidgets.QApplication.activeModalWidget()
        if dialog:
            reply(dialog)
        else:
            QtCore.QTimer.singleShot(20, attempt)

    QtCore.QTimer.singleShot(0, attempt)


def choose_file(name):
    def reply(dialog):
        dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(os.path.abspath(name))
        dialog.accept()

    answer(reply)


def spec(obj):
    return spec_of(freecad.part_of(obj))


def shown():
    picture = widget("Picture").pixmap().toImage()
    return {
        "picture": hash(bytes(picture.constBits())),
        "figures": widget("Figures").text(),
        "messages": widget("Messages").text(),
    }


def toolbars():
    # Software rendering is slow: keep the window small until it is photographed.
    window.setGeometry(0, 0, 800, 400)
    FreeCADGui.activateWorkbench("GearcadWorkbench")
    settle()
    bar = window.findChild(QtWidgets.QToolBar, "gearcad parts")
    return [action.objectName() for action in bar.actions()]


def typing():
    run("gear")
    states = [shown()]
    for values in ({"teeth": "9"}, {"teeth": "2"}):
        type_in(**values)
        states.append(shown())
    press(Buttons.Ok)
    refused = [bool(panel()), len(FreeCAD.ActiveDocument.Objects)]
    type_in(teeth="17", module="2,5", helix_angle="15°30'", bore="12", face_width="14")
    press(Buttons.Ok)
    gear = FreeCAD.ActiveDocument.Gear
    return {
        "states": states,
        "refused": refused,
        "spec": spec(gear),
        "closed": not panel(),
        "visible": gear.ViewObject.isVisible() and gear.ViewObject.DisplayMode,
    }


def mating():
    document = FreeCAD.ActiveDocument
    run("AddMatingGear", document.Gear)
    locked = not widget("module").isEnabled()
    type_in(teeth="26")
    press(Buttons.Ok)
    return locked, spec(document.Gear001), document.Gear001.Placement.Base.x


def editing():
    document, gear = FreeCAD.ActiveDocument, FreeCAD.ActiveDocument.Gear
    states = []
    for button in (Buttons.Cancel, Buttons.Ok):
        gear.ViewObject.Proxy.doubleClicked(gear.ViewObject)
        settle()
        type_in(teeth="13", bore="")
        press(button)
        states.append([spec(gear), document.Gear001.Placement.Base.x])
    document.undo()
    document.recompute()
    return [*states, [spec(gear), document.Gear001.Placement.Base.x]]


def screenshot():
    window.setGeometry(0, 0, 1280, 900)
    FreeCADGui.ActiveDocument.ActiveView.setAnimationEnabled(False)
    FreeCADGui.ActiveDocument.ActiveView.viewIsometric()
    FreeCADGui.SendMsgToActiveView("ViewFit")
    run("Edit", FreeCAD.ActiveDocument.Gear)
    FreeCADGui.Selection.clearSelection()
    docks = [dock for dock in window.findChildren(QtWidgets.QDockWidget) if dock.isVisible()]
    for dock in docks:
        dock.setVisible(dock.isAncestorOf(panel()))
    window.resizeDocks(docks, [420] * len(docks), QtCore.Qt.Orientation.Horizontal)
    for _ in range(10):
        FreeCADGui.updateGui()
        time.sleep(0.03)
    saved = window.screen().grabWindow(window.winId()).save("panel.png")
    press(Buttons.Cancel)
    window.setGeometry(0, 0, 800, 400)
    return saved


def files():
    QtCore.QCoreApplication.setAttribute(QtCore.Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    document = FreeCAD.ActiveDocument
    for command, name in (("ExportSpec", "gear"), ("ExportDxf", "gear"), ("ExportStl", "g.stl")):
        choose_file(name)
        run(command, document.Gear)
    choose_file("gear.toml")
    run("ImportSpec")
    return spec(document.Objects[-1]), len(document.Objects)


def macro():
    FreeCADGui.Selection.clearSelection()
    answer(lambda dialog: (dialog.setTextValue("Rack"), dialog.accept()))
    runpy.run_path(os.path.join(FreeCAD.getUserMacroDir(True), "gearcad.FCMacro"))
    settle()
    type_in(teeth="6")
    press(Buttons.Ok)
    return spec(FreeCAD.ActiveDocument.Rack)["teeth"]


def every_panel():
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
    found = {}
    for kind in GIVEN["kinds"]:
        run(kind)
        names = [child.objectName() for child in panel().findChildren(QtWidgets.QWidget)]
        found[kind] = [names, widget("Figures").isEnabled(), widget("Messages").text()]
        press(Buttons.Cancel)
    return found


def headless_document():
    document = FreeCAD.openDocument("format-1.FCStd")
    views = [obj.ViewObject for obj in document.Objects if hasattr(obj, "Kind")]
    return [[view.isVisible(), view.DisplayMode] for view in views]


def main():
    try:
        for action in (
            toolbars, typing, mating, editing, screenshot, files, macro, every_panel,
            headless_document,
        ):  # fmt: skip
            step(action)
            if action.__name__ == GIVEN.get("last"):
                break
    finally:
        os._exit(0)


QtCore.QTimer.singleShot(0, main)
