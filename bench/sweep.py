"""The sweep on fixed paths."""
from collections.abc import Iterator
from pathlib import Path

from .measure import (ROOT, SCENES, Command, Figure, build_yardstick, check_same, duration, medians, solve,
                      speedup, with_dt, write_tables)

SWEEP = ("--method", "sweep")
BILLION_STATES_DT = {3: "0.021", 4: "0.1", 5: "0.33"}


def against_reference(robots: int, reference: Path, scratch: Path) -> Iterator[Figure]:
    scene = SCENES / f"speed-sweep-{robots}.yaml"
    plain = Command([reference, "sweep"], write_tables(scene, scratch))
    plain_time = plain.run(scratch)
    result = scratch / "run.h5"
    ours = [solve(scene, *SWEEP, *options, threads=threads)
            for options in (["--no-field"], ["-o", str(result)]) for threads in (1, 2)]
    bare_one, bare_two = medians(ours[:2], 41, scratch)
    stored_one, stored_two = medians(ours[2:], 11, scratch)
    for command in ours:
        check_same(command.answer()["losses"], plain.printed_front(), scene.name)
    states = ours[0].answer()["states"]
    name = f"{robots} robots, {states / 1e6:.1f} M states"
    yield Figure("`--no-field` against reference.c", name, speedup(plain_time, bare_two), "30×")
    yield Figure("Field stored against reference.c", name, speedup(plain_time, stored_two), "10×")
    yield Figure("Two threads against one, `--no-field`", name, speedup(bare_one, bare_two), "1.7×")
    yield Figure("Two threads against one, field stored", name, speedup(stored_one, stored_two), "1.7×")
    peaks = [command.time_and_peak(scratch)[1] / states for command in ours[1::2]]
    yield Figure("Peak bytes a state: `--no-field`; field stored", name, f"{peaks[0]:.2f}; {peaks[1]:.2f}",
                 "8" if robots < 5 else "")
    yield Figure("File bytes a state", name, f"{result.stat().st_size / states:.2f}")


def a_billion_states(robots: int, scratch: Path) -> Iterator[Figure]:
    scene, options = SCENES / f"speed-sweep-{robots}.yaml", ("--no-field", "--dt", BILLION_STATES_DT[robots])
    runs = [solve(scene, *SWEEP, *options, threads=threads) for threads in (1, 2)]
    one, two = medians(runs, 3, scratch)
    peak = runs[1].time_and_peak(scratch)[1]
    check_same(runs[0].answer()["losses"], runs[1].answer()["losses"], scene.name)
    name = f"{robots} robots, {runs[0].answer()['states'] / 1e9:.2f} G states"
    yield Figure("Peak memory, `--no-field`", name, f"{peak / 2**20:.0f} MiB in {duration(two)}", "2 GiB")
    yield Figure("Two threads against one, `--no-field`", name, speedup(one, two))


def against_boost(scratch: Path) -> Iterator[Figure]:
    scene = with_dt(SCENES / "speed-sweep-3.yaml", 0.25, scratch)
    peer = Command([ROOT / "build" / "boost_peer"], write_tables(scene, scratch))
    ours = solve(scene, *SWEEP, "--no-field")
    [peer_time], [our_time] = medians([peer], 3, scratch), medians([ours], 21, scratch)
    check_same(ours.answer()["losses"], peer.printed_front(), "the Boost.Graph scene")
    name = f"3 robots, {ours.answer()['states'] / 1e6:.2f} M states"
    yield Figure("Against Boost.Graph's `r_c_shortest_paths`", name, speedup(peer_time, our_time))


def figures(scratch: Path) -> Iterator[Figure]:
    reference = build_yardstick("reference", scratch)
    for robots in (3, 4, 5):
        yield from against_reference(robots, reference, scratch)
    for robots in (3, 4, 5):
        yield from a_billion_states(robots, scratch)
    yield from against_boost(scratch)
