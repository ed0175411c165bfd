"""The program that cuts a part's outlines with a wire, a laser or a router."""

import math
from dataclasses import dataclass, replace

from gearcad.bodies.scene import Contour
from gearcad.emitters.gcode import Dialect, Program
from gearcad.errors import SpecError
from gearcad.geometry.biarcs import SHORTEST_MOVE, fit_moves
from gearcad.geometry.curves import Curve, Motion
from gearcad.geometry.offset import offset_profile
from gearcad.geometry.offset_curves import OffsetError
from gearcad.geometry.offset_distance import largest_radius
from gearcad.parts.part import Part
from gearcad.process.flat_cutting import Outline, check_flat, laid_apart, misfits, sided, tool_path
from gearcad.process.leads import Gate, Gates, Loop, length_of
from gearcad.process.wire_report import CutReport, WireReport
from gearcad.process.wire_settings import WireSettings


@dataclass(frozen=True)
class _Pass:
    """One way round or along an outline, from one gate to the other."""

    title: str
    number: int
    gates: tuple[Gate, Gate]
    moves: list[Curve]
    forwards: bool = True

    def reversed(self) -> "_Pass":
        moves = [move.reversed() for move in reversed(self.moves)]
        return _Pass(self.title, self.number, self.gates[::-1], moves, not self.forwards)


class WireJob:
    """Plans every outline and writes it. Inside here all lengths are in mm."""

    def __init__(self, part: Part, settings: WireSettings, tolerance: float) -> None:
        self.part, self.settings, self.notes = part, settings, list[str]()
        places = settings.decimals or (6 if part.units == "in" else 4) + (tolerance < 5e-4)
        if not settings.decimals and tolerance < 5e-5:
            places += math.ceil(math.log10(5e-5 / tolerance))
        self.program = Program(
            Dialect(
                part.units,
                places,
                settings.number_format,
                settings.arc_centres,
                settings.line_numbers,
                settings.comments,
            )
        )
        rounding = 1.2 * self.program.dialect.step
        self.tolerance = max(tolerance - rounding, tolerance / 2)
        if rounding > tolerance / 2:
            self.notes.append(
                f"decimals {places} rounds the path to within "
                f"{part.shown(rounding + self.tolerance, 1)}"
                f" of the outline, not {part.shown(tolerance)}"
            )
        self.diameter = self._length("wire_diameter", 0.25)
        radius, stock = self.diameter / 2 + part.mm(settings.gap), self._length("skim_stock", 0.05)
        self.offsets = [*(radius + stock / 3**n for n in range(settings.skims)), radius]
        #: What the control adds to each pass; the rest of its offset is in the path.
        self.by_control = self.offsets if settings.offsets_by_pass else [radius] * len(self.offsets)
        if settings.compensation == "computed":
            self.by_control = [0.0] * len(self.offsets)

    def written(self, contours: list[Contour]) -> tuple[bytes, WireReport]:
        part, settings, program = self.part, self.settings, self.program
        outlines = self._outlines(contours)
        header = "%" if settings.header is None else settings.header
        program.verbatim(header)
        program.comment(f"gearcad: {part.title}")
        program.comment(f"wire or cutter: {part.shown(self.diameter)}")
        program.modes()
        cuts = [self._cut(outline, not index) for index, outline in enumerate(outlines)]
        footer = "M2\n%" if header.lstrip().startswith("%") else "M2"
        program.verbatim(footer if settings.footer is None else settings.footer)
        report = WireReport.of(
            part,
            list(dict.fromkeys(self.notes)),
            compensation=settings.compensation,
            wire_diameter=self.diameter,
            offsets=self.offsets,
            control_offsets=self.by_control if settings.compensation == "control" else None,
            cuts=cuts,
        )
        return program.text(), report

    def _length(self, key: str, default: float) -> float:
        given = getattr(self.settings, key)
        return default if given is None else self.part.mm(given)

    def _outlines(self, contours: list[Contour]) -> list[Outline]:
        """Holes first, while the part is still held."""
        settings = self.settings
        teeth_only = settings.die or settings.contours == "teeth"
        check_flat(self.part, "a wire path", teeth_only)
        scale = Motion(1 / (1 - settings.shrinkage))
        parts = sided([replace(c, profile=c.profile.moved(scale)) for c in contours])
        apart = self._length("start_distance", 3.0) + self._length("lead_radius", 1.0)
        outlines = laid_apart(parts, 2 * apart + 16 * self.offsets[0])
        kept = [o for o in outlines if o.contour.layer == "PROFILE" or not teeth_only]
        kept = [Outline(o.contour, -o.side if settings.die else o.side) for o in kept]
        return sorted(kept, key=lambda outline: outline.side)

    def _cut(self, outline: Outline, is_first: bool) -> CutReport:
        part, settings, program = self.part, self.settings, self.program
        asked = f"wire_diameter {part.shown(self.diameter)}"
        path = tool_path(part, outline, self.offsets[-1], asked)
        self.notes += misfits(part, outline, path, self.offsets[-1], "the cut")
        passes, motion = self._passes(outline, asked), outline.contour.motion
        hole = motion.point(passes[0].gates[0].hole)
        program.comment(f"outline: {outline.name}")
        if settings.depth:
            program.height(self._length("safe_height", 5.0))
        elif not is_first and settings.cut_off is None:
            program.comment("stop: cut the wire")
            program.block("M0")
        program.comment("start hole")
        program.rapid(hole)
        if settings.cut_on is not None:
            program.verbatim(settings.cut_on)
        elif not (is_first or settings.depth):
            program.comment("stop: thread the wire")
            program.block("M0")
        for index, each in enumerate(passes):
            if each.title == "cut-off":
                program.comment("stop: secure the " + ("part" if outline.side > 0 else "slug"))
                program.block("M0")
            self._write(each, outline)
            if outline.side < 0 and passes[index + 1 :] and not settings.depth:
                if not each.number and passes[index + 1].number:
                    program.comment("stop: take out the slug")
                    program.block("M0")
        program.verbatim(settings.cut_off or "")
        tabs = [each for each in passes if each.title == "cut-off"]
        report = CutReport.of(
            part,
            outline=outline.name,
            start_hole=[hole.real, hole.imag],
            start_distance=passes[0].gates[0].distance,
            path_length=sum(length_of(move) for each in passes for move in each.moves),
            moves=sum(len(each.moves) for each in passes),
            tab_length=sum(map(length_of, tabs[0].moves)) if tabs else None,
        )
        return replace(report, warnings=[])

    def _passes(self, outline: Outline, asked: str) -> list[_Pass]:
        """Each pass starts where the last one ended, so that no move crosses the tab."""
        settings, last = self.settings, len(self.offsets) - 1
        gates = Gates(outline.contour.profile, outline.side, self.offsets[0], self._shortest)
        entry = self._entry(gates, outline)
        bridge = self._length("tab", self.part.tooth_size * (outline.side > 0 and last > 0))
        way_out = gates.exit(entry, bridge) if bridge else None
        if bridge and not way_out:
            if outline.side > 0 or outline.contour.layer == "PROFILE":
                raise SpecError(
                    f"tab {self.part.shown(bridge)} does not fit on the {outline.name}; give "
                    "less, or a smaller lead_radius"
                )
            self.notes.append(f"the {outline.name} is too small for a tab; its slug will drop")
        if last and outline.side > 0 and not way_out and not settings.depth:
            self.notes.append("with tab 0 the part is loose before it is skimmed; hold it")
        ends = entry[1], way_out or gates.closing(entry)
        loops = [self._loop(outline, number, asked) for number in range(last + 1)]

        def between(title: str, number: int, first: Gate, second: Gate) -> _Pass:
            places = (loops[number].locate(gate.point) for gate in (first, second))
            return _Pass(title, number, (first, second), loops[number].stretch(*places))

        titles = ["rough" if last else "cut", *(f"skim {n}" for n in range(1, last + 1))]
        passes = [between(title, number, *ends) for number, title in enumerate(titles)]
        if way_out:
            # The cut-off's leads curl the other way, into the waste that is already free.
            tab = [replace(gate, onward=-gate.onward) for gate in ends[::-1]]
            if outline.side > 0:
                passes.append(between("cut-off", last, *tab))
            else:
                # The skims start where the cut-off ends.
                whole = (tab[0], way_out) if not self._forwards(-1) else (ends[0], tab[1])
                skims = [between(each.title, each.number, *whole) for each in passes[1:]]
                passes = [passes[0], between("cut-off", 0, *tab), *skims]
        return self._directed(passes, outline.side, bool(way_out))

    def _forwards(self, side: int) -> bool:
        """Whether the last pass runs counter-clockwise."""
        return (self.settings.direction == "right") == (side > 0)

    def _directed(self, passes: list[_Pass], side: int, has_tab: bool) -> list[_Pass]:
        forwards = self._forwards(side)
        ways = [forwards] * len(passes)
        if has_tab and side > 0 and not self.settings.depth:
            # Skims go to and fro, and the cut-off carries on from the last of them.
            ways = [forwards == (n % 2 == len(passes) % 2) for n in range(len(passes) - 1)]
            ways.append(forwards)
        return [each if way else each.reversed() for each, way in zip(passes, ways, strict=True)]

    @property
    def _shortest(self) -> float:
        return min(SHORTEST_MOVE, 10 * self.tolerance)

    def _entry(self, gates: Gates, outline: Outline) -> tuple[int, Gate]:
        """The leads as asked, or else the largest that fit."""
        part, settings, reach = self.part, self.settings, max(self.offsets[0], 0.02)
        for share in (1.0, 0.6, 0.35, 0.2, 0.1, 0.0):
            radius = self._length("lead_radius", max(share * max(1.0, 2 * reach), 1.3 * reach))
            straight = max(2 * share, 1.2 * reach)
            if settings.start_distance and not settings.lead_radius:
                radius = max(min(radius, part.mm(settings.start_distance) / 3), 1.3 * reach)
            distance = self._length("start_distance", radius + straight)
            limits = (
                ("lead_radius", radius, 1.3 * reach),
                ("start_distance", distance, radius + 1.2 * reach),
            )
            for key, value, least in limits:
                if value < least * (1 - 1e-9):
                    raise SpecError(
                        f"{settings.stated(key)} is too small for this wire and its lead; give "
                        f"at least {part.shown(least, 1)}"
                    )
            if entry := gates.entry(radius, distance):
                return entry
        remedy = "a thinner wire" if outline.contour.layer == "PROFILE" else "--contours teeth"
        if settings.lead_radius or settings.start_distance:
            remedy = f"a smaller lead_radius or start_distance, or {remedy}"
        raise SpecError(
            f"wire_diameter {part.shown(self.diameter)} leaves no room for a lead-in at the "
            f"{outline.name}; give {remedy}"
        )

    def _loop(self, outline: Outline, number: int, asked: str) -> Loop:
        """The programmed path of a pass. What a control could not offset is rounded first."""
        offset, control = self.offsets[number], self.by_control[number]
        path = tool_path(self.part, outline, offset - control, asked)
        loop = Loop(fit_moves(path, self.tolerance), self._shortest)
        # A control looks only a move or two ahead, and so would miss a narrow throat.
        side = outline.side
        if not control or (
            loop.can_be_offset(side, control) and largest_radius(path, side) > control
        ):
            return loop
        for margin in (1.03, 1.1, 1.3, 1.8):
            radius = margin * max(control, 0.025) + 3 * self.tolerance
            try:
                wide = offset_profile(
                    outline.contour.profile, outline.side * (offset - control + radius)
                )
                path = offset_profile(wide, -outline.side * radius)
            except OffsetError:
                break
            loop = Loop(fit_moves(path, self.tolerance), self._shortest)
            if loop.can_be_offset(side, control):
                if number < len(self.offsets) - 1:
                    return loop
                self.notes.append(
                    f"hollows of the {outline.name} are programmed with a radius of "
                    f"{self.part.shown(radius)}, lest the control's offset gouge"
                )
                return loop
        raise SpecError(
            f"a control cannot offset the {outline.name} for {asked} without gouging; give "
            "compensation 'computed' or a thinner wire"
        )

    def _write(self, each: _Pass, outline: Outline) -> None:
        part, settings, program = self.part, self.settings, self.program
        lead_in = each.gates[0].lead_in(each.moves[0].start)
        lead_out = [move.reversed() for move in each.gates[1].lead_in(each.moves[-1].end)[::-1]]
        first, *moves, last = (
            move.moved(outline.contour.motion) for move in (*lead_in, *each.moves, *lead_out)
        )
        offset, on = self.by_control[each.number], ""
        if settings.compensation == "control":
            number = program.dialect.number
            register = (settings.register or "").replace("{pass}", str(each.number + 1))
            register = register.replace("{offset}", number(offset))
            register = register.replace("{diameter}", number(2 * offset))
            on = "G42" if each.forwards == (outline.side > 0) else "G41"
            on += register if register.startswith(".") else f" {register}".rstrip()
        is_skim = each.title.startswith("skim") and settings.skim_feed
        feed = self._length("skim_feed" if is_skim else "feed", 3.0)
        depth = part.mm(settings.depth or 0)
        levels = math.ceil(depth / self._length("step_down", depth or 1.0) - 1e-9) or 1
        levels = 1 if each.title.startswith("skim") else levels
        told = f"set the control to {part.shown(offset)}" if on else "no control offset"
        program.comment(f"{each.title}: {told}")
        for level in range(1, levels + 1):
            if depth:
                if program.dialect.rounded(first.start) != program.position:
                    program.rapid(first.start)
                program.height(-depth * level / levels, feed / 2)
            program.line(first.start, feed=feed)
            program.line(first.end, on, feed)
            program.follow(moves)
            program.line(last.end, "G40" if on else "")
            if depth:
                program.height(self._length("safe_height", 5.0))
