using System;
using System.Globalization;
using System.Runtime.InteropServices;
using static Ftbdd.Marshalling;

namespace Ftbdd {
/// <summary>Settings for an analysis or a manager. A change that fails changes nothing.</summary>
public sealed class Settings : NativeObject {
  internal readonly SettingsHandle handle = Create<SettingsHandle>(Native.ftbdd_settings_create);

  /// <summary>The defaults, changed by the keys of a JSON object if one is given.</summary>
  public Settings(string json = null) {
    if (json != null) LoadJson(json);
  }

  internal override SafeHandle Handle => handle;

  /// <summary>The value of a dotted key, as JSON.</summary>
  public string GetJson(string key) =>
      GetText((out IntPtr json) => Native.ftbdd_settings_get(handle, Utf8(key), out json));

  /// <summary>Sets a dotted key to a JSON value or a bare word.</summary>
  public Settings Set(string key, string value) =>
      Change(() => Native.ftbdd_settings_set(handle, Utf8(key), Utf8(value)));

  public Settings Set(string key, bool value) => Set(key, value ? "true" : "false");

  public Settings Set(string key, long value) =>
      Set(key, value.ToString(CultureInfo.InvariantCulture));

  public Settings Set(string key, double value) =>
      Set(key, value.ToString("G17", CultureInfo.InvariantCulture));

  /// <summary>Adds to a key that holds a list of names or paths, such as "targets".</summary>
  public Settings Append(string key, string name) =>
      Change(() => Native.ftbdd_settings_append(handle, Utf8(key), Utf8(name)));

  /// <summary>Sets the keys of a JSON object, nested or dotted, and keeps the others.</summary>
  public Settings LoadJson(string json) =>
      Change(() => Native.ftbdd_settings_load_json(handle, Utf8(json)));

  /// <summary>The same for a file, whose plugin paths are relative to its folder.</summary>
  public Settings LoadFile(string path) =>
      Change(() => Native.ftbdd_settings_load_file(handle, Utf8(path)));

  /// <summary>Refuses combinations that have no meaning.</summary>
  public void Check() => Call(() => Native.ftbdd_settings_check(handle));

  public void Write(Output output, Document document = Document.Settings) =>
      WriteTo(output, (path, write) =>
          Native.ftbdd_settings_write(handle, (int)document, path, write, IntPtr.Zero));

  /// <summary>Every effective setting.</summary>
  public string ToJson() => TextOf(output => Write(output));

  /// <summary>The Key fields.</summary>
  public Listing ListKeys() => new Listing(
      Get((out ListingHandle keys) => Native.ftbdd_settings_list_keys(handle, out keys)));

  /// <summary>The Plugin, Option and Choice fields.</summary>
  public Listing ListPlugins() => new Listing(
      Get((out ListingHandle plugins) => Native.ftbdd_settings_list_plugins(handle, out plugins)));

  /// <summary>Checks the installation against known answers, and writes a record as text or JSON.
  /// A check that fails throws, once the record is written.</summary>
  public void SelfTest(Output output, Format format = Format.Text) =>
      WriteTo(output, (path, write) =>
          Native.ftbdd_self_test(handle, (int)format, path, write, IntPtr.Zero));

  Settings Change(Func<Status> function) {
    Call(function);
    return this;
  }
}
}
