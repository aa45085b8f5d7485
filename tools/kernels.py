"""Starts a chapter's Jupyter kernel: by forking on Linux, and elsewhere in the usual way."""

import multiprocessing.context
import sys

from jupyter_client.manager import AsyncKernelManager


def manager() -> AsyncKernelManager:
    """A manager of one new kernel."""
    kernel = AsyncKernelManager(kernel_name="python3")
    can_fork = sys.platform == "linux" and hasattr(multiprocessing.context, "ForkServerProcess")
    if can_fork and "ipykernel_launcher" in kernel.kernel_spec.argv:
        from .forking import Provisioner  # Windows cannot import this

        kernel.provisioner = Provisioner(kernel_spec=kernel.kernel_spec, parent=kernel)
    return kernel
