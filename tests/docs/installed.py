"""The build under test, installed as a reader of the manual would have it."""

import os
import subprocess


def install(prefix):
    """Returns an environment in which the shell and CMake find it."""
    command = ["cmake", "--install", os.environ["BUILD_FOLDER"], "--config", os.environ["CONFIGURATION"]]
    subprocess.run([*command, "--prefix", prefix], check=True, capture_output=True)
    return os.environ | {
        "PATH": f"{prefix}/bin:{os.environ['PATH']}",
        "CMAKE_PREFIX_PATH": str(prefix),
        "VDMCHECK_BACKEND": "cpu",
    }
