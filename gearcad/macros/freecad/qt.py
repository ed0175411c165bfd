"""Qt through FreeCAD's own wrapper, which is PySide2 in 0.20 and PySide6 in most 1.x builds."""

from PySide import QtCore, QtGui

try:
    from PySide import QtWidgets
except ImportError:
    # Before 0.21 the wrapper keeps the widgets in QtGui.
    QtWidgets = QtGui

__all__ = ["QtCore", "QtGui", "QtWidgets"]
