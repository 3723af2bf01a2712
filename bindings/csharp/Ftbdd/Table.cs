using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;

namespace Ftbdd {
/// <summary>A read-only table. Rows count from 0. The C headers give the type and the meaning of
/// each field.</summary>
public interface ITable {
  int GetRowCount(Field field);
  long GetInteger(Field field, int row = 0);
  double GetNumber(Field field, int row = 0);
  string GetText(Field field, int row = 0);
  double[] GetNumbers(Field field);
}

public static class TableExtensions {
  /// <summary>Whether the field was computed.</summary>
  public static bool Has(this ITable table, Field field) {
    try {
      table.GetRowCount(field);
      return true;
    } catch (FtbddException exception) when (exception.Status == Status.ErrorNotFound) {
      return false;
    }
  }

  public static long[] GetIntegers(this ITable table, Field field) =>
      table.Rows(field).Select(row => table.GetInteger(field, row)).ToArray();

  public static string[] GetTexts(this ITable table, Field field) =>
      table.Rows(field).Select(row => table.GetText(field, row)).ToArray();

  internal static IEnumerable<int> Rows(this ITable table, Field field) =>
      Enumerable.Range(0, table.GetRowCount(field));
}

/// <summary>The summary of a model, a diagram, the plugins or the settings keys.</summary>
public sealed class Listing : NativeObject, ITable {
  readonly ListingHandle handle;

  internal Listing(ListingHandle handle) { this.handle = handle; }

  internal override SafeHandle Handle => handle;

  public int GetRowCount(Field field) =>
      Get((out int rows) => Native.ftbdd_listing_rows(handle, (int)field, out rows));

  public long GetInteger(Field field, int row = 0) =>
      Get((out long value) => Native.ftbdd_listing_integer(handle, (int)field, row, out value));

  public double GetNumber(Field field, int row = 0) =>
      Get((out double value) => Native.ftbdd_listing_number(handle, (int)field, row, out value));

  public string GetText(Field field, int row = 0) =>
      GetText((out IntPtr text) => Native.ftbdd_listing_text(handle, (int)field, row, out text));

  public double[] GetNumbers(Field field) {
    var values = new double[GetRowCount(field)];
    Call(() => Native.ftbdd_listing_numbers(handle, (int)field, values, values.Length));
    return values;
  }
}
}
