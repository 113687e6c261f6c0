"""The cluster profiles. tests/cluster/two_node_slurm.py tries them on a real scheduler."""

import json
import re

from workflow_runs import RING, SCORES

# Keeps the job script, and runs it in the background with a home that cannot be written.
# The first optimiser job on a benchmark fails, as if the scheduler had killed it.
SUBMIT = """\
cp "$1" "submitted/$$"
if grep -q '"experiment": "benchmarks"' "$1" && mkdir failed-once 2>/dev/null; then
    sed -i.old 's/ -m snakemake / -m no_such_module /' "$1"
fi
HOME=/dev/null XDG_CACHE_HOME= sh "$1" >>cluster.log 2>&1 &
echo $$
"""


def test_the_generic_profile_groups_retries_and_gives_the_local_tables(fresh, reference):
    (fresh.folder / "submitted").mkdir(parents=True)
    (fresh.folder / "submit.sh").write_text(SUBMIT)
    profile = ["--profile=generic", "--cluster-generic-submit-cmd=sh submit.sh"]
    pace = ["--jobs=2", "--seconds-between-status-checks=1"]
    settings = {"benchmarks": {"mus": [0.5], "families": ["lfr"]}}
    fresh.run(RING, SCORES, *profile, *pace, settings=settings)
    assert fresh.text(RING) == reference.text(RING)
    scores = fresh.text(SCORES).splitlines()
    assert len(scores) == 1 + 2 * 5 * 19
    assert set(scores) <= set(reference.text(SCORES).splitlines())

    jobs = [
        json.loads(re.search(rb"# properties = (.*)", script)[1])
        for script in fresh.contents("submitted/*").values()
    ]
    names = sorted(job.get("groupid") or job["rule"] for job in jobs)
    assert names == ["graphs", "optimise", "optimise", "score_benchmarks", "small_graphs"]
    for resource in ("mem_mb", "runtime"):
        attempts = [job["resources"][resource] for job in jobs if job.get("rule") == "optimise"]
        assert max(attempts) == 2 * min(attempts)


def test_a_larger_graph_asks_for_more_and_for_room_for_its_matrices(fresh):
    def request(nodes):
        settings = {"benchmarks": {"nodes": nodes, "mus": [0.5], "families": ["sbm"]}}
        plan = fresh.run(SCORES, "--dry-run", cores=8, settings=settings).output
        job = re.search(r"^rule optimise:\n(?: .*\n)+", plan, re.MULTILINE)[0]
        asked = re.findall(r"\b(threads|mem_mb|runtime)(?:: |=)(\d+)", job)
        return {"threads": 1} | {name: int(amount) for name, amount in asked}

    small, large = request(1000), request(10_000)
    assert small["threads"] == 1  # or the study's results would depend on the cores
    assert all(large[name] > small[name] for name in ("threads", "mem_mb", "runtime"))
    megabytes_of_a_matrix = 8 * 10_000**2 / 1e6
    assert large["mem_mb"] > 6 * megabytes_of_a_matrix
