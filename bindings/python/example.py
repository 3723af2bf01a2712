"""Builds a fault tree, lists its cut sets, takes a pump out of service and quantifies it again."""

from ftbdd import Analysis, Connective, Model


def report(analysis: Analysis) -> None:
    with analysis.run() as results:
        top = results["no-flow"]
        print(f"no-flow = {top.value:.6f} (diagram {'built' if results.rebuilt else 'reused'})")
        for cut_set in top.cut_sets():
            print(f"  {cut_set.value:.6f}", *sorted(cut_set.events))


def main() -> None:
    model = Model()
    model.add_basic_event("pump-a", 0.02)
    model.add_basic_event("pump-b", 0.03)
    model.add_basic_event("valve", 0.001)
    model.add_gate("both-pumps", Connective.AND, ["pump-a", "pump-b"])
    model.add_gate("no-flow", Connective.OR, ["valve", "both-pumps"])

    with Analysis(model, {"cut_sets.list": 10}) as analysis:
        report(analysis)
        analysis.set_probability("pump-a", 1)
        report(analysis)


if __name__ == "__main__":
    main()
