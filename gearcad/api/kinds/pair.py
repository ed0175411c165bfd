"""The public pair."""

from typing import TYPE_CHECKING

from gearcad.api.product import Product
from gearcad.errors import SpecError
from gearcad.inspection.set_report import PairReport, pair_report
from gearcad.parts import pair

if TYPE_CHECKING:
    from gearcad.analysis.pair_analysis import Analysis


class Pair(Product, pair.Pair):
    """Two gears in mesh: external, internal, on crossed axes, or a pinion and a rack."""

    examples = (
        "gearcad pair --module 3 --pinion-teeth 17 --wheel-teeth 40 --centre-distance 87 "
        "--backlash 0.1 --face-width 25 -o pair.step",
        "gearcad pair --module 2 --pinion-teeth 20 --rack-teeth 30 -o drive.dxf",
    )

    def report(self) -> PairReport:
        return pair_report(self)

    def analyse(self) -> "Analysis":
        """Root factors and cutting times; with a duty, strength, stiffness, dynamics and heat."""
        from gearcad.analysis.pair_analysis import analyse

        return analyse(self)

    def _charts(self) -> list[tuple[str, str]]:
        from gearcad.drawing.analysis_charts import analysis_charts
        from gearcad.drawing.markup import escaped

        if not self.duty:
            return []
        try:
            return analysis_charts(self.analyse())
        except SpecError as error:
            # The dimensions are still worth having, and show what is wrong.
            return [("Analysis", f'<ul class="warnings"><li>{escaped(str(error))}</li></ul>')]


PART = Pair
