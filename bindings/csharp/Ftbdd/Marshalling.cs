using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;

namespace Ftbdd {
internal abstract class NativeHandle : SafeHandle {
  protected NativeHandle() : base(IntPtr.Zero, ownsHandle: true) {}

  public override bool IsInvalid => handle == IntPtr.Zero;
}

// The platform's own marshalling of strings would use the ANSI code page on Windows.
internal static class Marshalling {
  static readonly Encoding Strict = new UTF8Encoding(false, throwOnInvalidBytes: true);

  internal static byte[] Utf8(string text) {
    if (text == null) return null;
    if (text.IndexOf('\0') >= 0) throw new ArgumentException("Text cannot hold a zero character.");
    return Strict.GetBytes(text + '\0');
  }

  internal static byte[] Lines(IEnumerable<string> names) =>
      names == null ? null : Utf8(string.Join("\n", names));

  internal static string FromUtf8(IntPtr text) {
    int size = 0;
    while (Marshal.ReadByte(text, size) != 0) ++size;
    var bytes = new byte[size];
    Marshal.Copy(text, bytes, 0, size);
    return Encoding.UTF8.GetString(bytes);
  }

  internal static T NotNull<T>(T value, string name) where T : class =>
      value ?? throw new ArgumentNullException(name);

  // One length serves several arrays in C, so a shorter one would be read past its end.
  internal static T[] OfLength<T>(IEnumerable<T> items, int length, string name) {
    T[] array = items?.ToArray();
    if (array == null || array.Length == length) return array;
    throw new ArgumentException($"Expected {length} items, not {array.Length}.", name);
  }
}

public static class Library {
  /// <summary>The release of the native library, as "major.minor.patch".</summary>
  public static string Version => Marshalling.FromUtf8(Native.ftbdd_version());
}
}
