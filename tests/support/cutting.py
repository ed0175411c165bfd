"""A brute-force cutting simulation that shares no code with the engine.

A tool is a signed distance: negative inside. It is rolled past points of the blank, and each
point keeps the least distance that it ever has. That is zero on the surface the tool leaves,
negative where material is removed, and positive in what remains. No envelope is worked out.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq


def inv(angle):
    return np.tan(angle) - angle


def least_over_roll(distance, low, high, steps=1500):
    """The least of `distance(roll)` for each point; it takes rolls as (points, samples)."""
    rolls = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, steps)
    values = distance(rolls)
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=np.inf)
    dips = np.where((values <= padded[:, :-2]) & (values <= padded[:, 2:]), values, np.inf)
    rows, best = np.arange(len(low)), values.min(axis=1)
    # Near the limit of undercut two passes of the tool cut almost alike: follow several dips.
    for column in np.argsort(dips, axis=1)[:, :3].T:
        centre, reach = rolls[rows, column], (high - low) / (steps - 1)
        for _ in range(9):
            near = centre[:, None] + reach[:, None] * np.linspace(-1, 1, 17)
            found = distance(near)
            centre, reach = near[rows, found.argmin(axis=1)], reach / 8
            best = np.minimum(best, found.min(axis=1))
    return best


@dataclass
class Blank:
    """Lengths in mm, angles in degrees. `thickness` is what the tool is to leave."""

    teeth: int
    module: float
    thickness: float
    pressure_angle: float = 20
    helix_angle: float = 0
    internal: bool = False

    def __post_init__(self):
        self.alpha, self.beta = math.radians(self.pressure_angle), math.radians(self.helix_angle)
        self.radius = self.teeth * self.module / math.cos(self.beta) / 2
        self.alpha_t = math.atan(math.tan(self.alpha) / math.cos(self.beta))
        self.base = self.radius * math.cos(self.alpha_t)
        self.cos_base_helix = math.sin(self.alpha) / math.sin(self.alpha_t)

    def off_involute(self, points, thickness=None):
        """How far outside the closed-form flank the points lie, along its normal in space."""
        pitch = 2 * math.pi / self.teeth
        angle = np.angle(points) + (pitch / 2 if self.internal else 0)
        angle = abs((angle + pitch / 2) % pitch - pitch / 2)
        unwound = inv(self.alpha_t) - inv(np.arccos(np.minimum(self.base / abs(points), 1)))
        half = (thickness or self.thickness) / (self.teeth * self.module)
        half = half + (-unwound if self.internal else unwound)
        return (angle - half) * self.base * self.cos_base_helix


@dataclass
class Hob:
    """A rack tooth built from half planes and a disc, in its normal section."""

    blank: Blank
    addendum: float
    tip_radius: float
    pressure_angle: float | None = None
    thickness: float | None = None
    protuberance: float = 0
    protuberance_angle: float | None = None
    chamfer_height: float | None = None
    chamfer_angle: float = 45
    dedendum: float | None = None

    def __post_init__(self):
        blank = self.blank
        self.alpha = math.radians(self.pressure_angle or blank.pressure_angle)
        self.pitch = math.pi * blank.module * math.cos(blank.alpha) / math.cos(self.alpha)
        self.thickness = self.thickness or self.pitch / 2
        # The rack rolls on the cylinder whose normal pitch is its own.
        lead = math.tan(blank.beta) / blank.radius
        self.rolling = brentq(
            lambda r: 2 * math.pi * r / blank.teeth * math.cos(math.atan(r * lead)) - self.pitch,
            1e-6,
            50 * blank.radius,
            xtol=1e-14,
        )
        self.squeeze = math.cos(math.atan(self.rolling * lead))
        # Feed in until the flank just touches the involute, at the rolling circle.
        angle = blank.thickness / (blank.teeth * blank.module) + inv(blank.alpha_t)
        angle -= inv(math.acos(blank.base / self.rolling))
        space = self.pitch - 2 * angle * self.rolling * self.squeeze
        self.datum = self.rolling + (self.thickness - space) / (2 * math.tan(self.alpha))

    def tooth(self, across, depth):
        """Signed distance; `depth` runs from the datum line towards the tip."""

        def beyond(angle, at_across, at_depth):
            return (across - at_across) * math.cos(angle) + (depth - at_depth) * math.sin(angle)

        rho, alpha = self.tip_radius, self.alpha
        centre_depth = self.addendum - rho
        centre = self.thickness / 2 - centre_depth * math.tan(alpha)
        centre += (self.protuberance - rho) / math.cos(alpha)
        side = alpha
        if self.protuberance:
            side = math.radians(self.protuberance_angle or math.degrees(alpha) / 2)
        bearing = np.arctan2(depth - centre_depth, across - centre)
        nose = np.where(
            (bearing > side) & (bearing < math.pi / 2),
            np.hypot(across - centre, depth - centre_depth),
            np.maximum(beyond(side, centre, centre_depth), depth - centre_depth),
        )
        distance = nose - rho
        # The flank proper starts above the round, so that it cannot square the tip off.
        above = depth - centre_depth - rho * math.sin(side)
        distance = np.minimum(distance, np.maximum(beyond(alpha, self.thickness / 2, 0), above))
        if self.chamfer_height is not None:
            corner = self.thickness / 2 + self.chamfer_height * math.tan(alpha)
            ramp = beyond(math.radians(self.chamfer_angle), corner, -self.chamfer_height)
            distance = np.minimum(distance, np.maximum(ramp, above))
        return distance if self.dedendum is None else np.minimum(distance, depth + self.dedendum)

    def clearance(self, points):
        """The nearest that the hob comes to each point of the section at z = 0."""

        def distance(roll):
            turned = points[:, None] * np.exp(1j * roll)
            along = (turned.imag - roll * self.rolling) * self.squeeze
            return self.tooth(abs(along % self.pitch - self.pitch / 2), self.datum - turned.real)

        root = self.datum - self.addendum
        swing = np.arccos(np.clip((root - self.blank.module / 4) / abs(points), -1, 1))
        return least_over_roll(distance, -np.angle(points) - swing, -np.angle(points) + swing)


@dataclass
class ShaperCutter:
    """A pinion with involute flanks and round tip corners, in its transverse section."""

    blank: Blank
    teeth: int
    addendum: float
    tip_radius: float
    profile_shift: float = 0
    protuberance: float = 0
    protuberance_angle: float | None = None
    chamfer_height: float | None = None
    chamfer_angle: float = 45

    def __post_init__(self):
        blank, m = self.blank, self.blank.module
        self.radius = blank.radius * self.teeth / blank.teeth
        self.base = self.radius * math.cos(blank.alpha_t)
        self.outside = self.radius + m * self.profile_shift + self.addendum
        thickness = m * (math.pi / 2 + 2 * self.profile_shift * math.tan(blank.alpha))
        self.at_base = thickness / (self.teeth * m) + inv(blank.alpha_t)
        self.sign = -1 if blank.internal else 1

        def play(distance):
            # On the rolling circles the two teeth must together fill one pitch.
            own = distance * self.teeth / (blank.teeth + self.sign * self.teeth)
            theirs = own * blank.teeth / self.teeth
            unwound = inv(math.acos(self.base / own))
            tooth = blank.thickness / (blank.teeth * m) + self.sign * (inv(blank.alpha_t) - unwound)
            return own * (self.at_base - unwound) + theirs * (tooth - math.pi / blank.teeth)

        least = (blank.base + self.sign * self.base) * (1 + 1e-12)
        self.distance = brentq(play, least, 2 * least, xtol=1e-14)
        centre = self.outside - self.tip_radius
        proud = self.protuberance / blank.cos_base_helix - self.tip_radius
        angle = self.at_base - inv(math.acos(self.base / centre)) + proud / self.base
        self.centre = centre * np.exp(1j * angle)

    def _involute(self, points, angle, through):
        """Signed distance from the involute of a pressure angle that passes through a point."""
        transverse = math.atan(math.tan(math.radians(angle)) / math.cos(self.blank.beta))
        base = self.radius * math.cos(transverse)

        def origin(p):
            return np.angle(p) + inv(np.arccos(np.minimum(base / abs(p), 1)))

        return (origin(points) - origin(through)) * base, base

    def tooth(self, points):
        """Signed distance, for points folded onto the upper side of the tooth on +X."""
        blank, rho = self.blank, self.tip_radius
        side = blank.pressure_angle
        if self.protuberance:
            side = self.protuberance_angle or side / 2
        approach, base = self._involute(points, side, self.centre)
        bearing = np.angle((points - self.centre) / self.centre)
        last = math.asin(base / abs(self.centre))
        nose = np.where(
            (bearing > 0) & (bearing < last),
            abs(points - self.centre),
            np.maximum(approach, abs(points) - abs(self.centre)),
        )
        end = abs(self.centre * (1 + rho / abs(self.centre) * np.exp(1j * last)))
        start = self.base * np.exp(1j * self.at_base)
        flank = self._involute(points, blank.pressure_angle, start)[0]
        nose = np.where((abs(points) < base) & (self.protuberance > 0), flank, nose - rho)
        distance = np.minimum(nose, np.maximum(flank, abs(points) - end))
        if self.chamfer_height is not None:
            radius = self.radius + blank.module * self.profile_shift - self.chamfer_height
            angle = self.at_base - inv(math.acos(min(self.base / radius, 1)))
            ramp = self._involute(points, self.chamfer_angle, radius * np.exp(1j * angle))[0]
            distance = np.minimum(distance, np.maximum(ramp, abs(points) - radius))
        return distance

    def clearance(self, points, centre_distance=None):
        """The nearest that the cutter comes to each point of the section at z = 0."""
        blank, pitch = self.blank, 2 * math.pi / self.teeth
        apart = self.distance if centre_distance is None else centre_distance

        def distance(roll):
            seen = points[:, None] * np.exp(1j * roll) - apart
            spin = roll * blank.teeth / self.teeth
            angle = np.angle(seen) - spin if blank.internal else np.angle(-seen) + spin + pitch / 2
            folded = abs((angle + pitch / 2) % pitch - pitch / 2)
            return self.tooth(abs(seen) * np.exp(1j * folded))

        reach = self.outside + blank.module / 4
        cosine = (abs(points) ** 2 + apart**2 - reach**2) / (2 * apart * abs(points))
        swing = np.arccos(np.clip(cosine, -1, 1))
        return least_over_roll(distance, -np.angle(points) - swing, -np.angle(points) + swing)
