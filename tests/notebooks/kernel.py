"""Run cells in a real kernel, with their metadata as JupyterLab sends it, or without as nbclient does."""

import os
from contextlib import contextmanager

from jupyter_client.manager import start_new_kernel

LESSON = {"slideshow": {"slide_type": "skip"}}
EXERCISE = {**LESSON, "tags": ["exercise"]}
ADDED = {}


class Kernel:
    def __init__(self, client, sends_metadata):
        self.client, self.sends_metadata = client, sends_metadata

    def run(self, code, metadata):
        """The text of all that the cell shows. An error gives its name."""
        content = {"code": code, "silent": False, "stop_on_error": False}
        request = self.client.session.msg("execute_request", content, metadata=metadata if self.sends_metadata else {})
        self.client.shell_channel.send(request)
        shown = ""
        while True:
            message = self.client.get_iopub_msg(timeout=300)
            if message["parent_header"].get("msg_id") != request["header"]["msg_id"]:
                continue
            kind, content = message["msg_type"], message["content"]
            if content.get("execution_state") == "idle":
                self.client.get_shell_msg(timeout=300)
                return shown.rstrip()
            if kind in ("stream", "error", "display_data", "execute_result"):
                shown += content.get("text") or content.get("ename") or content["data"].get("text/plain", "") + "\n"

    def lesson(self, code):
        return self.run(code, LESSON)

    def added(self, code):
        return self.run(code, ADDED)

    def exercise(self, code):
        """What the cell shows before its verdict."""
        return self.run(f'{code}\ncheck("2.2", ...)', EXERCISE).partition("Exercise 2.2")[0].rstrip()


@contextmanager
def kernel(folder, sends_metadata=True, notebook=""):
    """`notebook` is the path that Jupyter's server would tell the kernel."""
    manager, client = start_new_kernel(cwd=str(folder), env={**os.environ, "JPY_SESSION_NAME": str(notebook)})
    try:
        yield Kernel(client, sends_metadata)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
