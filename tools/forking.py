"""Jupyter kernels that start with the libraries loaded.

Loading CoolProp and the rest takes about five seconds, which is half of a chapter's time. On
Linux, one process loads them and each kernel is forked from it. Nothing of microboil is loaded
there, so a chapter shares no state with another.
"""

import gc
import multiprocessing
import os
import threading
from multiprocessing.context import ForkServerProcess
from typing import Any

from jupyter_client.provisioning import LocalProvisioner

_LIBRARIES = [
    "CoolProp.CoolProp",
    "ipykernel.kernelapp",
    "matplotlib.pyplot",
    "pandas",
    "pint",
    "scipy.interpolate",
    "scipy.stats",
    "thermo",
]


def _end_with_the_build() -> None:
    if build := multiprocessing.parent_process():
        build.join()
        os._exit(1)


def _serve(arguments: list[str], folder: str, environment: dict[str, str]) -> None:
    import matplotlib
    from ipykernel.kernelapp import IPKernelApp

    gc.freeze()  # the libraries stay, so collections need not search them
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    matplotlib.rcParams["backend"] = "module://matplotlib_inline.backend_inline"
    threading.Thread(target=_end_with_the_build, daemon=True).start()
    IPKernelApp.launch_instance(arguments, parent_handle=os.getppid())


class _Process(ForkServerProcess):
    """With as much of ``subprocess.Popen`` as a provisioner uses."""

    stdin = stdout = stderr = None

    def poll(self) -> int | None:
        return self.exitcode

    def wait(self) -> int | None:
        self.join()
        return self.exitcode

    def send_signal(self, number: int) -> None:
        if self.pid and self.is_alive():
            os.kill(self.pid, number)


class Provisioner(LocalProvisioner):
    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        multiprocessing.set_forkserver_preload(_LIBRARIES)
        arguments = cmd[cmd.index("ipykernel_launcher") + 1 :]
        self.process = _Process(target=_serve, args=(arguments, options["cwd"], options["env"]))
        self.process.start()
        self.pid = self.process.pid
        return self.connection_info
