from pathlib import Path
from typing import Annotated, Literal

import typer


def analyze(
    recording: Annotated[Path, typer.Argument(metavar="RECORDING", help="A file of samples.")],
    events: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Positions, amplitudes and ratings.")
    ] = None,
    profile: Annotated[
        str, typer.Option(metavar="NAME|FILE", help="standard, center-1, center-2 or a TOML file.")
    ] = "standard",
    method: Annotated[
        Literal["magnitude", "triaxial"] | None, typer.Option(help="Instead of the profile's.")
    ] = None,
    rate: Annotated[
        float | None, typer.Option(metavar="HZ", help="For a file with no times.")
    ] = None,
    units: Annotated[
        Literal["g", "mg", "m/s2"] | None, typer.Option(help="Of the acceleration.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the results as JSON.")] = False,
) -> None:
    """Compute IQ, AV, AQ, therapeutic windows and implant positions from files."""
    from stillhand.cli.tables import print_results
    from stillhand.formats.events_file import read_events
    from stillhand.formats.profile_file import load_profile
    from stillhand.formats.recordings import ReadOptions, read_recording
    from stillhand.protocol.admission import check_log
    from stillhand.protocol.analysis import analyse

    settings = load_profile(profile).with_signal(method=method)
    imported = read_recording(recording, ReadOptions(rate_hz=rate, units=units))
    log = read_events(events, imported.clock) if events else []
    check_log(log, settings)
    results = analyse(imported.streams, log, settings, "imported").results
    if as_json:
        print(results.model_dump_json(indent=2, ensure_ascii=True))
    else:
        print_results(results)
