"""A site file and its patterns in; exposure at its points, distances and zones out."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from handbook_core.assess import assess_site, sample_site
from handbook_core.basics import HandbookError, UserFile, format_quantity, power_ratio_from_db
from handbook_core.calculators import Calculator, Choice, Files, Number, Preset, Result, Snippet
from handbook_core.calculators.check._exposure import LIMIT_TITLES, UNCERTAINTY, as_download, blaming_files
from handbook_core.calculators.check._site_result import site_result
from handbook_core.readers import Site, is_site, read_site

_AS_IN_FILE = "file"
_STRAIGHT_DOWN_DEG = 90


def compute(
    files: Sequence[UserFile],
    extra_power: float,
    extra_tilt: float,
    plan_height: float | None,
    limits: str,
    uncertainty: float | None,
) -> Result:
    with blaming_files():
        site = _changed(_read(tuple(files)), extra_power, extra_tilt, plan_height)
        result = site_result(assess_site(site, None if limits == _AS_IN_FILE else limits, uncertainty))
    notes, downloads = [], list(result.downloads)
    if not files:
        notes.append("This is a synthetic sample. Choose your own site file, together with its patterns.")
        downloads += map(as_download, ("Sample site", "Sample pattern"), site.files)
    if extra_power or extra_tilt:
        power, tilt = format_quantity(extra_power, "dB"), format_quantity(extra_tilt, "°")
        what_if = f"What if every antenna had {power} more power and {tilt} more downtilt?"
        result = replace(result, summary=f"{what_if} {result.summary}")
    return replace(result, warnings=[*notes, *result.warnings], downloads=downloads)


@lru_cache(maxsize=1)
def _read(files: tuple[UserFile, ...]) -> Site:
    given = files or sample_site()
    sites = list(filter(is_site, given))
    if len(sites) != 1:
        raise HandbookError(
            f"{len(sites) or 'None'} of these files describe a site. Choose one .toml file, together with "
            "the patterns that it names."
        )
    return read_site(sites[0], given)


def _changed(site: Site, power_db: float, tilt_deg: float, plan_height_m: float | None) -> Site:
    antennas = tuple(
        antenna._replace(
            power_w=antenna.power_w * power_ratio_from_db(power_db),
            tilt_deg=max(min(antenna.tilt_deg + tilt_deg, _STRAIGHT_DOWN_DEG), -_STRAIGHT_DOWN_DEG),
        )
        for antenna in site.antennas
    )
    grid = site.map if plan_height_m is None else site.map._replace(plan_height_m=plan_height_m)
    return site._replace(antennas=antennas, map=grid)


def python(code: Snippet) -> None:
    if code["files"]:
        described = next(filter(is_site, code["files"]))
        code.add(
            "patterns = [UserFile.load(name) for name in $patterns]",
            patterns=[file for file in code["files"] if file is not described],
        )
        code.add("site = readers.read_site($described, patterns)", described=described)
    else:
        code.add("""
            files = assess.sample_site()
            site = readers.read_site(next(filter(readers.is_site, files)), patterns=files)
        """)
    if code["extra_power"] or code["extra_tilt"]:
        code.add(
            """
            antennas = []
            for antenna in site.antennas:
                power_w = antenna.power_w * power_ratio_from_db($extra_power)
                tilt_deg = max(min(antenna.tilt_deg + $extra_tilt, $down), -$down)
                antennas.append(antenna._replace(power_w=power_w, tilt_deg=tilt_deg))
            site = site._replace(antennas=tuple(antennas))
            """,
            down=_STRAIGHT_DOWN_DEG,
        )
    if code["plan_height"] is not None:
        code.add("site = site._replace(map=site.map._replace(plan_height_m=$plan_height))")
    code.add(
        "assessment = assess.assess_site(site, limits=$?limits, uncertainty_db=$?uncertainty)",
        limits=None if code["limits"] == _AS_IN_FILE else code["limits"],
    )
    if code.result.answers[0].unit == "m":
        code.add(
            """
            distance_m = np.ceil(100 * assessment.joint_distance_m - 1e-9) / 100  # rounded up
            print("Within the limit beyond:", format_quantity(distance_m, "m", digits=$digits))
            """,
            digits=code.result.answers[0].digits,
        )
    else:
        code.add('print("Highest exposure:", assess.format_percent(assessment.worst_point.exposure_ratio))')
    code.add("""
        print("Verdict:", assessment.verdict)
        for warning in assessment.warnings:
            print("Warning:", warning)
    """)


CALCULATOR = Calculator(
    title="Is it safe to stand near these antennas?",
    inputs=[
        Files("files", "Site and patterns", help="One .toml file, and the MSI patterns that it names."),
        Number("extra_power", "What if: more power", "dB", 0, -10, 15),
        Number("extra_tilt", "What if: more downtilt", "°", 0, -10, 20),
        Choice("limits", "Limits", {_AS_IN_FILE: "As the file says"} | LIMIT_TITLES, _AS_IN_FILE),
        UNCERTAINTY,
        Number(
            "plan_height",
            "Height of the plan, z",
            "m",
            None,
            -100,
            9000,
            optional=True,
            advanced=True,
            help="Leave it empty for the file's own, or else the strongest antenna's.",
        ),
    ],
    presets=[
        Preset("As written", {}),
        Preset("Tilted down by 10°", {"extra_tilt": 10}),
        Preset("Ten times the power", {"extra_power": 10}),
    ],
    compute=compute,
    python=python,
)
