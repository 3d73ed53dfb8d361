"""Going without the kernels' machine code, as a new process does."""

from solvers.machine_code import MACHINE_CODE


def unload(monkeypatch):
    monkeypatch.setattr(MACHINE_CODE, "automatic", False)
    for kernel in MACHINE_CODE.kernels:
        monkeypatch.setattr(kernel, "code", None)
