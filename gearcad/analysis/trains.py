"""Continued fractions, and the trains of gears that come nearest to a ratio."""

import heapq
import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations
from operator import gt, lt

import numpy as np

#: The driven and the driving tooth count of each stage.
Stages = tuple[tuple[int, int], ...]

_MOST_PRODUCTS = 8_000_000
_MOST_STEPS = 3_000_000


class TooMuchWorkError(ArithmeticError):
    """The search would take more than a few seconds."""


def convergents(ratio: Fraction) -> Iterator[Fraction]:
    """By Euclid's algorithm, as in Orthwein, "Determination of Gear Ratios"."""
    before, last = (0, 1), (1, 0)
    top, bottom = ratio.numerator, ratio.denominator
    while bottom:
        term, rest = divmod(top, bottom)
        before, last = last, (term * last[0] + before[0], term * last[1] + before[1])
        top, bottom = bottom, rest
        yield Fraction(*last)


def is_hunting(stages: Stages) -> bool:
    """Whether, in every stage, each tooth meets every tooth of its mate."""
    return all(math.gcd(*stage) == 1 for stage in stages)


class TrainSearch:
    """Trains of so many stages, from a stock that says how often each count may be used."""

    def __init__(self, stock: Counter[int], stages: int, hunting: bool = False) -> None:
        self._stock, self._stages, self._hunting = stock, stages, hunting
        self._sizes = np.array(sorted(stock), dtype=np.int64)
        self._factored: dict[tuple[int, int], list[tuple[int, ...]]] = {}
        self._steps = 0
        # Different products number about a quarter of the choices; refuse before making any.
        if math.comb(len(stock) + stages - 2, stages - 1) * len(stock) > 4 * _MOST_PRODUCTS:
            raise TooMuchWorkError
        products = np.ones(1, dtype=np.int64)
        for _ in range(stages):
            if len(products) * len(stock) > _MOST_PRODUCTS:
                raise TooMuchWorkError
            products = np.sort(np.outer(products, self._sizes), axis=None)
            products = products[np.diff(products, prepend=0) > 0]
        self._products = products

    def exactly(self, ratio: Fraction) -> Stages | None:
        """The smallest train that gives a fraction, its terms multiplied up if need be."""
        if max(ratio.numerator, ratio.denominator) > int(self._products[-1]):
            return None
        tops, bottoms = (
            self._products[self._products % term == 0] // term
            for term in (ratio.numerator, ratio.denominator)
        )
        for multiple in np.intersect1d(tops, bottoms, assume_unique=True).tolist():
            if train := self._train(multiple * ratio.numerator, multiple * ratio.denominator):
                return train
        return None

    def nearest(self, ratio: Fraction, within: float = math.inf) -> Iterator[Stages]:
        """The smallest train for each ratio that can be made, the nearest first.

        Convergents alone would miss most of these, since few of them have small factors.
        """
        made = set()
        for error, driving, driven in self._quotients(float(ratio)):
            if error > within + 1e-15 * ratio:
                return
            self._spend(5)
            common = math.gcd(driven, driving)
            lowest = driven // common, driving // common
            if lowest not in made and (train := self._train(driven, driving)):
                made.add(lowest)
                yield train

    def _quotients(self, ratio: float) -> Iterator[tuple[float, int, int]]:
        """Every quotient of two products, by its error: one walk each way from each divisor."""
        products, count = self._products, len(self._products)
        above = np.searchsorted(products, products * ratio)
        starts, divisors = np.concatenate([above, above - 1]), np.tile(products, 2)
        errors = abs(products[np.clip(starts, 0, count - 1)] / divisors - ratio)
        walks = np.flatnonzero((starts >= 0) & (starts < count))
        waiting = iter(walks[np.lexsort((divisors[walks], errors[walks]))])
        heap: list[tuple[float, int, int, int, bool]] = []

        def step(driving: int, index: int, sense: int, is_first: bool) -> None:
            if 0 <= index < count:
                error = abs(int(products[index]) / driving - ratio)
                heapq.heappush(heap, (error, driving, index, sense, is_first))

        def start_another() -> None:
            if (walk := next(waiting, None)) is not None:
                step(int(divisors[walk]), int(starts[walk]), 1 if walk < count else -1, True)

        start_another()
        while heap:
            error, driving, index, sense, is_first = heapq.heappop(heap)
            yield error, driving, int(products[index])
            step(driving, index + sense, sense, False)
            if is_first:
                start_another()

    def _train(self, driven: int, driving: int) -> Stages | None:
        """Of the trains whose counts multiply to these, the one with the fewest teeth.

        A train that gears up and then down again is taken only if there is no other.
        """
        tops, bottoms = self._factors(driven, self._stages), self._factors(driving, self._stages)
        self._spend(4 * len(tops) * len(bottoms))
        choices = sorted(
            (any(map(gt, top, low)) and any(map(lt, top, low)), sum(top) + sum(low), top, low)
            for top in tops
            for low in bottoms
        )
        for *_, top, bottom in choices:
            gears = top + bottom
            if any(gears.count(size) > self._stock[size] for size in gears):
                continue
            # Small with small comes first, which shares the ratio most evenly.
            for order in permutations(top):
                self._spend(3)
                stages = tuple(zip(order, bottom, strict=True))
                if not self._hunting or is_hunting(stages):
                    return stages
        return None

    def _factors(self, product: int, count: int) -> list[tuple[int, ...]]:
        """Every way to write a product as so many counts from the stock, in rising order."""
        if count == 1:
            return [(product,)] if product in self._stock else []
        if (product, count) not in self._factored:
            sizes = self._sizes[self._sizes <= product ** (1 / count) + 0.5]
            divisors = sizes[product % sizes == 0].tolist()
            self._spend(15 + len(divisors))
            self._factored[product, count] = [
                (size, *rest)
                for size in divisors
                for rest in self._factors(product // size, count - 1)
                if rest[0] >= size
            ]
        return self._factored[product, count]

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > _MOST_STEPS:
            raise TooMuchWorkError
