import pytest

import tasks


@pytest.fixture
def project(tmp_path, monkeypatch):
    """An empty project in which commands are recorded, not run."""
    for name in ("requirements.txt", "pyproject.toml", "python", "pip"):
        (tmp_path / name).touch()
    commands = []
    monkeypatch.setattr(tasks, "run", lambda *arguments: commands.append(arguments))
    for name, path in {
        "ROOT": "",
        "SCRIPTS": "",
        "PYTHON": "python",
        "STAMP": "s",
    }.items():
        monkeypatch.setattr(tasks, name, tmp_path / path)
    return commands


def test_installs_once_and_again_when_requirements_change(project, tmp_path):
    tasks.install()
    tasks.install()
    assert len(project) == 1
    (tmp_path / "requirements.txt").write_text("numpy")
    tasks.install()
    assert len(project) == 2


def test_a_failed_install_is_tried_again(project, monkeypatch):
    monkeypatch.setattr(tasks, "run", lambda *arguments: tasks.sys.exit("no network"))
    for _ in range(2):
        with pytest.raises(SystemExit, match="no network"):
            tasks.install()


def test_a_failed_step_stops_the_task(monkeypatch):
    monkeypatch.setattr(tasks, "PYTHON", tasks.sys.executable)
    with pytest.raises(SystemExit, match="status 3"):
        tasks.run("-c", "raise SystemExit(3)")
