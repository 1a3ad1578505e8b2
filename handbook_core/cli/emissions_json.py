"""What ``emissions --json`` prints."""

from typing import TYPE_CHECKING

from handbook_core import __version__

if TYPE_CHECKING:
    from handbook_core.assess.emissions import Emission, EmissionsCheck


def check_json(check: "EmissionsCheck") -> dict[str, object]:
    files = [item.file for item in (*check.traces, *check.ambient)] + [
        item.file for item in check.corrections
    ]
    return {
        "verdict": check.verdict,
        "scope": check.scope,
        "complete": check.complete,
        "headline": check.headline,
        "worst_margin_db": check.worst_margin_db,
        "worst_frequency_hz": check.worst_frequency_hz,
        "emissions": [_emission_json(check, each) for each in check.emissions if not each.is_noise],
        "noise": next((_emission_json(check, each) for each in check.emissions if each.is_noise), None),
        "unmeasured_hz": check.unmeasured_hz,
        "missed_harmonics": check.missed_harmonics,
        "measure_again": check.measure_again,
        "measure_again_hz": check.measure_again_hz,
        "warnings": check.warnings,
        "assumptions": check.assumptions,
        "uncertainty": check.uncertainty or None,
        "limit": check.limit.name,
        "limits": [line.name for line in check.requirement.lines] if check.requirement else [],
        "files": [{"name": file.name, "sha256": file.sha256()} for file in dict.fromkeys(files) if file],
        "version": __version__,
    }


def _emission_json(check: "EmissionsCheck", emission: "Emission") -> dict[str, object]:
    fields = emission._asdict() | {"source": str(emission.source), "dbc": check.dbc(emission)}
    del fields["is_noise"]
    return fields
