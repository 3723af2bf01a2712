"""Builds the Python package with the library, the plugins and the command inside (PEP 517).

It uses nothing but CMake and Python's own library. Any other backend would have to be downloaded
by pip, and an installation must work offline.
"""

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ("g++ cmake ninja-build libboost-dev nlohmann-json3-dev libpugixml-dev libcli11-dev "
            "libutf8proc-dev")
SOURCES = ("CMakeLists.txt README.md pyproject.toml bindings cmake dev docs "
           "include lib plugins tests")


def version() -> str:
    (found,) = re.findall(r"project\(ftbdd VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    return str(found)


def metadata() -> str:
    return (f"Metadata-Version: 2.1\nName: ftbdd\nVersion: {version()}\n"
            "Summary: Exact fault-tree and event-tree analysis with binary decision diagrams\n"
            "Requires-Python: >=3.10\nProvides-Extra: pandas\n"
            'Requires-Dist: pandas; extra == "pandas"\n')


def cmake(*arguments: str | Path) -> None:
    try:
        subprocess.run(["cmake", *arguments], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"ftbdd could not be built: {error}\n"
                 f"On Debian, the build needs: apt install {PACKAGES}")


def install(scratch: Path) -> Path:
    """Builds the library, unless FTBDD_BUILD names a folder in which that has been done."""
    build, prefix = ROOT / os.environ.get("FTBDD_BUILD", scratch / "build"), scratch / "prefix"
    if not (build / "CMakeCache.txt").exists():
        cmake("-S", ROOT, "-B", build, "-DFTBDD_TESTS=OFF", "-DCMAKE_INSTALL_LIBDIR=lib",
              *(["-G", "Ninja"] if shutil.which("ninja") else []))
    cmake("--build", build, "-j", os.environ.get("FTBDD_JOBS", str(os.cpu_count() or 1)),
          "--target", "ftbdd_cli")
    cmake("--install", build, "--prefix", prefix, "--strip")
    return prefix


def contents(prefix: Path) -> dict[str, Path]:
    """By their names in the wheel, which cannot hold links."""
    files = {f"ftbdd/{path.name}": path for path in (ROOT / "bindings/python/ftbdd").iterdir()
             if path.suffix in (".py", ".typed")}
    for folder, patterns in (("bin", ["bin/ftbdd", "bin/ftbdd.exe"]),
                             ("lib", ["lib*/libftbdd.so.1", "lib*/libftbdd.1.dylib"]),
                             ("lib/ftbdd-plugins", ["lib*/ftbdd-plugins/*"]),
                             ("notices", ["share/doc/ftbdd/notices/*"])):
        files |= {f"ftbdd/_native/{folder}/{path.name}": path
                  for pattern in patterns for path in prefix.glob(pattern)}
    return files


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    name, info = f"ftbdd-{version()}-{tag}.whl", f"ftbdd-{version()}.dist-info"
    with tempfile.TemporaryDirectory() as scratch:
        files = {inside: path.read_bytes()
                 for inside, path in sorted(contents(install(Path(scratch))).items())}
    files[f"{info}/METADATA"] = metadata().encode()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: ftbdd\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
    files[f"{info}/entry_points.txt"] = b"[console_scripts]\nftbdd = ftbdd.__main__:main\n"
    record = ""
    for inside, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        record += f"{inside},sha256={digest},{len(content)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for inside, content in files.items():
            entry = zipfile.ZipInfo(inside)
            entry.external_attr = (0o100755 if "/bin/" in inside else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"ftbdd-{version()}"
    with tempfile.TemporaryDirectory() as scratch, \
            tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        Path(scratch, "PKG-INFO").write_text(metadata())
        for path in (Path(scratch, "PKG-INFO"), *(ROOT / name for name in SOURCES.split())):
            archive.add(path, f"{stem}/{path.name}",
                        filter=lambda entry: None if "__pycache__" in entry.name else entry)
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    print(build_wheel(sys.argv[1]))
