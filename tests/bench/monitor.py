"""A risk monitor's updates and a study's scenarios, timed inside one process."""

import random
import resource
import statistics
import time
from pathlib import Path


def seconds_of(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def resident_megabytes():
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 2**20


def maintenance_events(model):
    """Those of test and maintenance, which a plant really takes out of service."""
    return [event.name for event in model.definitions().events() if "-TM-" in event.name]


def update(analysis, events, chance, flags=False):
    analysis.reset()
    for event in chance.sample(events, 2):
        if flags:
            analysis.set_flag(event, True)
        else:
            analysis.set_probability(event, 1)
    return seconds_of(lambda: analysis.run().close())


def update_row(name, analysis, events, flags=False, count=51):
    chance = random.Random(1)
    first = seconds_of(analysis.run)
    later = [update(analysis, events, chance, flags) for _ in range(count)]
    clone = seconds_of(analysis.clone)
    return [name, f"{first:.2f}", *(f"{1e3 * each:.1f}"
                                    for each in (statistics.median(later), max(later), clone))]


def memory_rows(analysis, events):
    chance = random.Random(1)
    for done in range(1, 10_001):
        update(analysis, events, chance)
        if done in (100, 1_000, 10_000):
            yield [f"{done:,}", f"{resident_megabytes():.0f}"]


def write_scenarios(path, events, count):
    chance = random.Random(1)
    rows = [f"s{at},1e-4,{event},failed\n" for at in range(count)
            for event in chance.sample(events, 5)]
    path.write_text("scenario,frequency,event,value\n" + "".join(rows))
