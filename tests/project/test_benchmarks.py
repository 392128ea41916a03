import subprocess
import sys

from support import ROOT


def test_the_benchmark_runs_on_dumps_built_from_the_samples():
    table = subprocess.check_output([sys.executable, "-m", "benchmarks", "--records", "18"], cwd=ROOT, encoding="utf-8")
    assert table.count("| `to-isbdm --profile titles` | 18 |") == 4
    assert "× `pyshacl`" in table
