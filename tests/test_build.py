import subprocess
import sys

import nbformat
import pytest

from tests.project import ROOT


@pytest.mark.slow
def test_a_failed_cell_stops_a_build_and_says_why(tmp_path):
    (tmp_path / "conf.py").write_text(
        f"import sys; sys.path.insert(0, {str(ROOT / 'book' / '_ext')!r})\n"
        "extensions = ['myst_nb', 'parallel']\n"
        "nb_execution_mode, nb_execution_show_tb = 'force', True\n"
    )
    # Sphinx shares out no fewer than six pages.
    for name in ("index", *"abcde"):
        (tmp_path / f"{name}.md").write_text("# A page")
    cells = [nbformat.v4.new_code_cell("raise ValueError(f'missed by {6 * 7}')")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "proof.ipynb")
    build = subprocess.run(
        [sys.executable, "-m", "sphinx", ".", "_out"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=False,
    )
    assert build.returncode and not (tmp_path / "_out" / "index.html").exists()
    assert "missed by 42" in build.stderr and "failed in proof" in build.stderr
