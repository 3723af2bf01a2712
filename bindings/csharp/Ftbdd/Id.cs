using System;

namespace Ftbdd {
/// <summary>A formula, an expression or a step of one model. The default is none.</summary>
public struct Id : IEquatable<Id> {
  public static readonly Id None = new Id((int)SpecialId.None, null);
  public static readonly Id True = new Id((int)SpecialId.True, null);
  public static readonly Id False = new Id((int)SpecialId.False, null);

  readonly int value;
  readonly Model owner;

  internal Id(int value, Model owner) {
    this.value = value;
    this.owner = owner;
  }

  /// <summary>The negation of a formula.</summary>
  public static Id operator !(Id formula) => new Id(-formula.value, formula.owner);

  public static bool operator ==(Id left, Id right) => left.Equals(right);
  public static bool operator !=(Id left, Id right) => !left.Equals(right);
  public bool Equals(Id other) => value == other.value && owner == other.owner;
  public override bool Equals(object other) => other is Id && Equals((Id)other);
  public override int GetHashCode() => value;

  // In another model, the same number would silently mean something else.
  internal int In(Model model) {
    if (owner != null && owner != model) throw new ArgumentException("The id is another model's.");
    return value;
  }
}
}
