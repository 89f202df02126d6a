"""The main job from a wheel and from a git URL, in a new environment outside the checkout."""

import json
import os
import subprocess
import sys
import venv

import pytest

from tests.browser import PLOTS, ROOT, chromium, new_visitor, serve, settle

pytestmark = pytest.mark.release


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, with_pip=True)
    return folder / ("Scripts" if os.name == "nt" else "bin")


@pytest.mark.alone
@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_the_installed_package_stands_alone(origin, scripts, tmp_path):
    from playwright.sync_api import expect

    target = f"git+{ROOT.as_uri()}"
    if origin == "wheel":
        subprocess.run([sys.executable, "-m", "build", "-o", tmp_path, ROOT], check=True)
        target = next(tmp_path.glob("*.whl"))
    pip = [scripts / "python", "-m", "pip", "--quiet"]
    subprocess.run([*pip, "uninstall", "-y", "zicore"], check=True)
    subprocess.run([*pip, "install", "-c", ROOT / "constraints.txt", target], check=True)

    bare = {k: v for k, v in os.environ.items() if k not in ("ZICORE_DATA", "PYTHONPATH")}
    command = [scripts / "zicore", "compare", "HS12", "--realisations", "20", "--json"]
    found = json.loads(subprocess.check_output(command, cwd=tmp_path, env=bare))
    assert found["observed"]["clustering"] == pytest.approx(0.475, abs=1e-3)

    with (
        serve(command=[scripts / "zicore"], folder=tmp_path, environment=bare) as server,
        chromium() as browser,
    ):
        page = new_visitor(browser)
        page.goto(server.url)
        settle(page)
        expect(page.locator(PLOTS)).to_have_count(5)
        page.goto(server.url + "/learn?step=teach")
        expect(page.get_by_role("heading", level=1)).to_contain_text("Teaching")
        assert "URL: http://127.0.0.1:" in server.log.read_text()
