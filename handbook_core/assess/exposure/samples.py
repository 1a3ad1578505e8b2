"""Synthetic files to try the assessments on. They describe no real site or meter."""

import numpy as np

from handbook_core.basics.checks import FloatArray, one_of
from handbook_core.basics.user_file import UserFile

SURVEY_KINDS = {"log": "A log of three bands", "heights": "Three places, at three heights each"}

_SITE = """\
# Synthetic: an invented rooftop, 20 m above the street.
format = 1
name = "Synthetic rooftop"
limits = "icnirp-1998-public"
ground_reflection = 0.6

[[antenna]]
name = "East 1800"
frequency = "1845 MHz"
power = "40 W"
carriers = 2
feeder_loss = "1 dB"
pattern = "synthetic-panel.msi"
size_m = 1.4
position_m = [0, 0, 24]
azimuth_deg = 90
tilt_deg = 2
mast_base_m = 20

[[antenna]]
name = "North-west 900"
frequency = "945 MHz"
power = "40 W"
gain = "15 dBi"
horizontal_beamwidth_deg = 65
vertical_beamwidth_deg = 14
side_lobe = "15 dB"
front_to_back = "22 dB"
size_m = 1.3
position_m = [-1, 1, 24]
azimuth_deg = 315
tilt_deg = 2
mast_base_m = 20

[[point]]
name = "Terrace"
position_m = [9, 0, 21.7]
floor_m = 20

[[point]]
name = "Hatch"
position_m = [-5, -5, 21.7]
floor_m = 20

[[point]]
name = "Balcony"
position_m = [26, -3, 21.5]
floor_m = 20

[roof]
outline_m = [[-8, -8], [12, -8], [12, 6], [-8, 6]]
height_m = 20
"""


def sample_site() -> tuple[UserFile, UserFile]:
    """A synthetic site file for a rooftop with two antennas, and the pattern file that it refers to.

    Returns
    -------
    tuple of UserFile
        The site file, then the pattern file.

    Examples
    --------
    >>> [file.name for file in sample_site()]
    ['synthetic-rooftop.toml', 'synthetic-panel.msi']
    """
    signed_deg = (np.arange(360.0) + 180) % 360 - 180
    horizontal_db = np.minimum(12 * (signed_deg / 65) ** 2, 25)
    # A uniform line eight wavelengths long, tilted by 2°, with its nulls filled to 26 dB.
    lobes = np.sinc(8 * (np.sin(np.radians(signed_deg)) - np.sin(np.radians(2)))) ** 2
    vertical_db = np.where(np.abs(signed_deg) <= 90, -10 * np.log10(np.maximum(lobes, 10**-2.6)), 26)
    lines = ["NAME Synthetic panel", "FREQUENCY 1845", "GAIN 17.5 dBi"]
    for name, cut_db in (("HORIZONTAL", horizontal_db), ("VERTICAL", vertical_db)):
        lines += [f"{name} 360", *(f"{angle} {abs(level):.2f}" for angle, level in enumerate(cut_db))]
    return UserFile("synthetic-rooftop.toml", _SITE.encode()), _file("synthetic-panel.msi", lines)


def sample_survey(kind: str = "log") -> UserFile:
    """A synthetic survey.

    Parameters
    ----------
    kind : str, optional
        ``"log"`` for a 40-minute log of three bands, or ``"heights"`` for a table of places and heights.

    Returns
    -------
    UserFile
        A CSV file of fields in V/m.

    Examples
    --------
    >>> sample_survey().data.decode().splitlines()[1]
    'time,88-108 MHz (V/m),925-960 MHz (V/m),1805-1880 MHz (V/m)'
    """
    rows = _log() if one_of("kind", kind, SURVEY_KINDS) == "log" else _heights()
    return _file(
        f"synthetic-{kind}.csv", ["# Synthetic: these readings were computed and not measured.", *rows]
    )


def _log() -> list[str]:
    time_s = np.arange(0, 2400, 10)

    def swell(period_s: float) -> FloatArray:
        return np.asarray(np.sin(2 * np.pi * time_s / period_s))

    busy = (time_s >= 1260) & (time_s < 1350)
    fields = np.column_stack(
        [6 + 0.2 * swell(310), 12 + 2 * swell(1900) + swell(130), np.where(busy, 62, 14) + 3 * swell(170)]
    )
    return [
        "time,88-108 MHz (V/m),925-960 MHz (V/m),1805-1880 MHz (V/m)",
        *(
            f"17:{second // 60:02}:{second % 60:02}," + ",".join(f"{field:.1f}" for field in row)
            for second, row in zip(time_s, fields, strict=True)
        ),
    ]


def _heights() -> list[str]:
    lines = ["position,height (m),source,frequency (MHz),E (V/m),carriers"]
    for position, scale in (("Terrace", 1), ("Stairs", 0.55), ("Top floor", 0.2)):
        for height_m, rise in ((1.1, 0.7), (1.5, 1), (1.7, 1.4)):
            lines += [
                f"{position},{height_m},FM,98.5,{3 + 2 * scale:.1f},1",
                f"{position},{height_m},GSM 900 control,947.4,{11 * scale * rise:.1f},4",
                f"{position},{height_m},GSM 1800 control,1842.6,{10 * scale * rise:.1f},6",
            ]
    return lines


def _file(name: str, lines: list[str]) -> UserFile:
    return UserFile(name, "".join(f"{line}\n" for line in lines).encode())
