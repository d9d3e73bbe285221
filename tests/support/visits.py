"""Visits with a known tremor, stored at once."""

from stillhand.store import cases
from stillhand.store.samples import append_samples
from stillhand.tremor.samples import Samples
from tests.support.tremor_files import noisy_tremor

TASK_S = 10


def stored_visit(server, amplitudes_g, runs, origin="imported", gyroscope=False, **details):
    """`amplitudes_g` gives each placement's tremor in each run. Returns the visit's id."""
    body = {"pseudonym": "P-01", **details}
    case_id = (
        server.api.post("/assessment/visits", json=body).raise_for_status().json()["case"]["id"]
    )
    with server.theatre.database.writing() as session:
        cases.update_case(session, case_id, origin=origin)
        for placement, each_g in amplitudes_g.items():
            for turn, amplitude_g in enumerate(each_g):
                part = noisy_tremor(TASK_S, amplitude_g, gyroscope=gyroscope, seed=turn)
                shifted = Samples(
                    part.time_s + turn * TASK_S, part.acc_g, part.clipped, part.gyro_dps
                )
                append_samples(session, case_id, placement, shifted)
    for turn, run in enumerate(runs):
        body = {"task": "Rest", "start_s": turn * TASK_S, "duration_s": TASK_S, **run}
        server.api.post(f"/assessment/visits/{case_id}/runs", json=body).raise_for_status()
    return case_id


def stored_groups(server):
    """Three controls, and three patients whose score rises with their tremor."""
    for number, amplitude_g in enumerate([0.002, 0.003, 0.004, 0.04, 0.1, 0.5]):
        run = {"worn_on": "right_hand", "scores": {"right_hand": max(number - 2, 0)}}
        group = "Controls" if number < 3 else "Essential tremor"
        details = {"pseudonym": f"P-{number + 10}", "group": group}
        stored_visit(server, {"tested": [amplitude_g]}, [run], gyroscope=True, **details)
