from typer.testing import CliRunner

from stillhand.cli import app
from stillhand.sensors import ports
from stillhand.sensors.ports import Port


def listed(monkeypatch, *found):
    monkeypatch.setattr(ports, "detect_ports", lambda: found)
    result = CliRunner().invoke(app, ["sensors"])
    assert result.exit_code == 0
    return result.output


def test_ports_are_listed_by_description_with_their_spec(monkeypatch):
    output = listed(
        monkeypatch,
        Port("COM3", "Arduino [bold] Uno", (0x2341, 0x0043), "8573"),
        Port("COM4", "CH340", (0x1A86, 0x7523)),
    )
    uno, adapter = (" ".join(line.split()) for line in output.splitlines()[1:3])
    assert uno == "Arduino [bold] Uno 2341:0043 8573 stillhand:COM3"
    assert adapter == "CH340 1a86:7523 KIND:COM4"


def test_with_no_port_it_says_what_to_do(monkeypatch):
    assert "Plug the sensor in" in listed(monkeypatch, Port("/dev/ttyS0", "Serial port"))
