"""The reading calculator as Python."""

from handbook_core.calculators import Snippet
from handbook_core.calculators.sm329._readings import typed_levels


def python(code: Snippet) -> None:
    is_radiated = code["method"].startswith("radiated")
    if code["method"].endswith("substitution"):
        code.add(
            """
            level_dbm = sm329.substituted_level(
                generator_dbm=$generator, cable_loss_db=$cable, gain_dbi=$?gain,
            )
            """,
            gain=code["gain"] if is_radiated else None,
        )
    else:
        _direct(code, is_radiated)
    if code["modulation"]:
        code.add("level_dbm = sm329.modulated_level(level_dbm, modulation_loss_db=$modulation)")
    if code["cabinet"]:
        code.add("limit_dbm = sm329.cabinet_eirp_limit(limit_dbm=$limit, antenna_gain_dbi=$antenna)")
    else:
        code.add("limit_dbm = $limit")
    if is_radiated:
        code.add("""
            decision = sm329.judge_eirp(
                level_dbm, limit_dbm, frequency_hz=$frequency, distance_m=$distance, antenna_size_m=$size,
            )
            print("e.i.r.p.:", format_quantity(level_dbm, "dBm"))
        """)
    else:
        code.add("""
            decision = sm329.judge_level(level_dbm, limit_dbm)
            print("Power at the antenna port:", format_quantity(level_dbm, "dBm"))
        """)
    code.add('print("Verdict:", decision.verdict)')


def _direct(code: Snippet, is_radiated: bool) -> None:
    if code["repeats"].strip():
        code.add(
            "reading_dbm = sm329.average_reading(readings_dbm=$repeats)",
            repeats=typed_levels("repeats", code["repeats"], "dBm"),
        )
    else:
        code.add("reading_dbm = $reading")
    code.add(
        "calibration_db = sm329.chain_calibration_factor(factors_db=$chain)",
        chain=typed_levels("chain", code["chain"], "dB"),
    )
    if is_radiated:
        code.add("""
            level_dbm = sm329.eirp_from_reading(
                reading_dbm, calibration_db, gain_dbi=$gain, frequency_hz=$frequency, distance_m=$distance,
            )
        """)
    else:
        code.add("level_dbm = sm329.power_from_reading(reading_dbm, calibration_db)")
