"""Writes the C declarations of each binding from the headers. Run it after changing a header."""

import textwrap

from c_headers import ROOT, Function, Interface, Parameter, read_interface

NOTICE = "Generated from include/ftbdd by bindings/generator/declarations.py. Do not edit."

# A C type in ctypes, C# and Fortran.
SCALARS = {
    "ftbdd_status": ("c_int32", "Status", "integer(c_int32_t)"),
    "int32_t": ("c_int32", "int", "integer(c_int32_t)"),
    "int64_t": ("c_int64", "long", "integer(c_int64_t)"),
    "uint64_t": ("c_uint64", "ulong", "integer(c_int64_t)"),
    "double": ("c_double", "double", "real(c_double)"),
}
# Fortran 2008 cannot leave out an array, so the ones for which NULL has a meaning are addresses.
NULLABLE_ARRAYS = {"q", "levels"}


def pascal(name: str) -> str:
    return "".join(word.title() for word in name.removeprefix("ftbdd_").split("_"))


def wrap(line: str, indent: str, continuation: str = "") -> str:
    lines = textwrap.wrap(line, 100 - len(continuation), subsequent_indent=indent)
    return (continuation + "\n").join(lines)


def python_type(parameter: Parameter, in_callback: bool) -> str:
    if parameter.type.endswith("_fn"):
        return pascal(parameter.type)
    if parameter.type in SCALARS:
        name, stars = SCALARS[parameter.type][0], parameter.stars
    else:
        is_text = parameter.type == "char" and not in_callback
        name, stars = "c_char_p" if is_text else "c_void_p", parameter.stars - 1
    return f"POINTER({name})" if stars else name


def python_signatures(interface: Interface) -> str:
    lines = [f'"""{NOTICE}"""', "",
             "from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int32, c_int64, "
             "c_uint64, c_void_p", "from typing import Any", ""]
    for callback in interface.callbacks:
        types = ", ".join(python_type(parameter, True) for parameter in callback.parameters)
        start = f"{pascal(callback.name)} = CFUNCTYPE("
        lines.append(wrap(f"{start}{SCALARS[callback.result][0]}, {types})", " " * len(start)))
    lines += ["", "# The result, then the parameters.", "SIGNATURES: dict[str, list[Any]] = {"]
    for function in interface.functions:
        result = "c_char_p" if function.result == "const char*" else SCALARS[function.result][0]
        types = ", ".join([result] + [python_type(each, False) for each in function.parameters])
        line = f'    "{function.name}": [{types}],'
        if len(line) > 100:
            line = f'    "{function.name}": [\n' + wrap(f"        {types}],", " " * 8)
        lines.append(line)
    return "\n".join(lines + ["}", ""])


def python_constants(interface: Interface) -> str:
    lines = [f'"""{NOTICE}"""', "", "from enum import IntEnum, IntFlag"]
    for name, members in interface.enumerations.items():
        lines += ["", "", f"class {name}({'IntFlag' if name == 'LoadOptions' else 'IntEnum'}):"]
        lines += [f"    {short} = {value}" for _, short, value in members]
    return "\n".join(lines + [""])


def csharp_parameter(parameter: Parameter, function: Function, interface: Interface) -> str:
    by_address = function in interface.callbacks or function.name.endswith("_destroy")
    if parameter.type.endswith("_fn"):
        kind = pascal(parameter.type)
    elif parameter.stars and by_address:
        kind = "IntPtr"
    elif parameter.type in interface.handles:
        kind = "out " * (parameter.stars - 1) + pascal(parameter.type) + "Handle"
    elif parameter.type == "void":
        kind = "SafeHandle" if parameter.const else "IntPtr"
    elif parameter.type == "char":
        kind = "byte[]" if parameter.stars == 1 else "out IntPtr"
    elif parameter.is_array:
        kind = "[Out] " * (not parameter.const) + SCALARS[parameter.type][1] + "[]"
    else:
        kind = "out " * parameter.stars + SCALARS[parameter.type][1]
    return f"{kind} {'@' * (parameter.name in ('event', 'decimal'))}{parameter.name}"


def csharp_native(interface: Interface) -> str:
    def declare(start: str, function: Function) -> str:
        parameters = (csharp_parameter(each, function, interface) for each in function.parameters)
        return wrap(f"{start}({', '.join(parameters)});", " " * 6)

    lines = [f"// {NOTICE}", "using System;", "using System.Runtime.InteropServices;", "",
             "namespace Ftbdd {"]
    for callback in interface.callbacks:
        lines += ["[UnmanagedFunctionPointer(CallingConvention.Cdecl)]",
                  declare(f"internal delegate int {pascal(callback.name)}", callback), ""]
    for handle in interface.handles:
        lines += [f"internal sealed class {pascal(handle)}Handle : NativeHandle {{",
                  "  protected override bool ReleaseHandle() => "
                  f"Native.{handle}_destroy(handle) == Status.Ok;", "}", ""]
    lines += ["internal static class Native {", '  const string Name = "ftbdd";']
    for function in interface.functions:
        result = "IntPtr" if function.result == "const char*" else SCALARS[function.result][1]
        lines += ["", "  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]",
                  declare(f"  internal static extern {result} {function.name}", function)]
    return "\n".join(lines + ["}", "}", ""])


def csharp_constants(interface: Interface) -> str:
    lines = [f"// {NOTICE}", "namespace Ftbdd {"]
    for name, members in interface.enumerations.items():
        lines += ["[System.Flags]"] * (name == "LoadOptions") + [f"public enum {name} {{"]
        lines += [f"  {pascal(short)} = {value}," for _, short, value in members] + ["}", ""]
    return "\n".join(lines[:-1] + ["}", ""])


def fortran_parameter(parameter: Parameter) -> str:
    if parameter.type.endswith("_fn"):
        return f"type(c_funptr), value :: {parameter.name}"
    if parameter.stars == 2:
        return f"type(c_ptr), intent(inout) :: {parameter.name}"
    if parameter.type == "char":
        return f"character(kind=c_char), intent(in) :: {parameter.name}(*)"
    if parameter.type not in SCALARS or parameter.name in NULLABLE_ARRAYS:
        return f"type(c_ptr), value :: {parameter.name}"
    # Not intent(out): a call that fails leaves its outputs as they were.
    mode = "intent(in)" if parameter.const else "intent(inout)" if parameter.stars else "value"
    return f"{SCALARS[parameter.type][2]}, {mode} :: {parameter.name}{'(*)' * parameter.is_array}"


def fortran_interfaces(interface: Interface) -> str:
    lines = [f"! {NOTICE}", "module ftbdd_c",
             "  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, "
             "c_int64_t, c_ptr", "  implicit none", "", "  interface"]
    for function in interface.functions:
        result = "type(c_ptr)" if function.result == "const char*" else SCALARS[function.result][2]
        names = ", ".join(parameter.name for parameter in function.parameters)
        lines += [wrap(f"    function {function.name}({names}) bind(c)", " " * 8, " &"),
                  "      import"]
        lines += [f"      {fortran_parameter(parameter)}" for parameter in function.parameters]
        lines += [f"      {result} :: {function.name}", "    end function", ""]
    return "\n".join(lines[:-1] + ["  end interface", "end module", ""])


def fortran_constants(interface: Interface) -> str:
    lines = [f"! {NOTICE}", "module ftbdd_constants",
             "  use, intrinsic :: iso_c_binding, only: c_int32_t", "  implicit none",
             "  private :: c_int32_t"]
    for members in interface.enumerations.values():
        lines += [""] + [f"  integer(c_int32_t), parameter :: {name} = {value}"
                         for name, _, value in members]
    return "\n".join(lines + ["end module", ""])


def generate() -> dict[str, str]:
    """The text of each generated file, by its path under bindings/."""
    interface = read_interface()
    return {
        "python/ftbdd/_signatures.py": python_signatures(interface),
        "python/ftbdd/_constants.py": python_constants(interface),
        "csharp/Ftbdd/Native.g.cs": csharp_native(interface),
        "csharp/Ftbdd/Constants.g.cs": csharp_constants(interface),
        "fortran/modules/c.f90": fortran_interfaces(interface),
        "fortran/modules/constants.f90": fortran_constants(interface),
    }


if __name__ == "__main__":
    for path, text in generate().items():
        (ROOT / "bindings" / path).write_text(text, "utf-8", newline="\n")
