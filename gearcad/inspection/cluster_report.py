"""The report of a cluster gear."""

from gearcad.inspection.gear_report import GearReport, gear_report
from gearcad.inspection.report import Report, figure
from gearcad.parts.cluster import Cluster


class ClusterReport(Report):
    """The gears of a cluster, from the bottom up."""

    length: float = figure("length")
    gears: list[GearReport] = figure()


def cluster_report(cluster: Cluster) -> ClusterReport:
    gears = [gear_report(gear) for gear in cluster.stack]
    return ClusterReport.of(cluster, length=cluster.width, gears=gears)
