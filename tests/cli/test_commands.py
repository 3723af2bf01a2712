"""Each command, and the exit statuses."""

import csv
import json
import os

from harness import COOLING, PLANT, CommandLineTest, formula, mef, sets


class Commands(CommandLineTest):
    def test_analyze_reports_value_cut_sets_and_importance(self) -> None:
        settings = sets("cut_sets=true", "importance=true")
        (top,) = self.document("analyze", *settings, self.small)["results"]
        self.assertEqual((top["name"], top["kind"], top["exact"]), ("top", "probability", True))
        self.assert_close(top["value"], 0.154)
        self.assertEqual(top["cut_sets"]["count"], "2")
        self.assertEqual(top["cut_sets"]["by_order"], ["0", "1", "1"])
        self.assertEqual([each["events"] for each in top["cut_sets"]["items"]], [["a"], ["b", "c"]])
        self.assert_close(top["importance"][0]["mif"], 0.94)

    def test_set_and_target_override_a_config_file(self) -> None:
        config = self.write("config.json", '{"method": "mcub", "targets": "nothing"}')
        arguments = [*sets("method=rare-event"), "--config", config, "--target", "top"]
        results = self.document("analyze", *arguments, "--target", "a", self.small)["results"]
        self.assertEqual([each["name"] for each in results], ["top", "a"])
        self.assert_close(results[0]["value"], 0.16)
        self.assertFalse(results[0]["exact"])

    def test_totals_stand_apart_from_sequences(self) -> None:
        report = self.document("compare", PLANT)
        self.assertEqual({each["scope"] for each in report["results"]}, {"sequence"})
        (total,) = [each for each in report["totals"] if each["scope"] == "initiator"]
        self.assert_close(total["value"], sum(each["value"] for each in report["results"]))
        for each in report["results"]:
            classical = each["classical"]
            self.assert_close(classical["ratio"], classical["value"] / each["value"])

    def test_an_overlay_is_given_beside_its_model(self) -> None:
        report = self.document("analyze", PLANT, PLANT.replace(".xml", "-overlay.json"),
                               "--target", "LOOP:S4", *sets("cut_sets.list=1"))
        (first,) = report["results"][0]["cut_sets"]["items"]
        self.assertEqual(first["events"], ["diesel-a", "grid-not-recovered", "turbine-pump"])
        self.assert_close(first["value"], 0.03 * 0.06 * 0.1 * 0.04)
        self.assertEqual([(rule["name"], rule["matched"]) for rule in report["rules"]],
                         [("grid recovery", 1)])

    def test_a_report_does_not_depend_on_threads_and_its_settings_repeat_it(self) -> None:
        settings = sets("cut_sets=true", "uncertainty.trials=300", "seed=9")
        first = self.document("analyze", COOLING, *settings, *sets("threads=1"))
        config = self.write("again.json", json.dumps(first["settings"]))
        again = self.document("analyze", COOLING, "--config", config, *sets("threads=3"))
        self.assertEqual(first, again)

    def test_a_table_turns_its_section_on(self) -> None:
        table = self.ftbdd("analyze", self.small, "--table", "cut-sets").stdout
        self.assertEqual(len(list(csv.DictReader(table.splitlines()))), 2)

    def test_the_output_file_names_the_format_and_survives_a_failure(self) -> None:
        page = self.folder / "résumé.html"
        self.assertEqual(self.ftbdd("analyze", self.small, "-o", str(page)).stdout, "")
        before = page.read_text(encoding="utf-8")
        self.assertIn("<html", before)
        self.ftbdd("analyze", self.small, "--target", "tops", "-o", str(page), status=1)
        self.assertEqual(page.read_text(encoding="utf-8"), before)

    def test_what_if_gives_a_row_for_each_scenario(self) -> None:
        scenarios = self.write("s.csv", "scenario,a,b\nb down,,failed\na new,0.5,\n")
        rows = self.document("what-if", self.small, "--scenarios", scenarios)["scenarios"]
        self.assert_close(rows[0]["results"][0]["value"], 0.37)
        self.assert_close(rows[1]["results"][0]["value"], 0.53)
        self.ftbdd("what-if", self.small, "--scenarios", scenarios, *sets("time=true"), status=1)
        unknown = self.write("u.csv", "scenario,zz\none,failed\n")
        failure = self.ftbdd("what-if", self.small, "--scenarios", unknown, status=1)
        self.assertRegex(failure.stderr, "u.csv:1.*'zz'")

    def test_convert_keeps_the_results(self) -> None:
        self.ftbdd("convert", PLANT, "-o", "copy.xml")
        old, new = (self.document("analyze", path)["results"] for path in (PLANT, "copy.xml"))
        self.assertEqual(len(old), len(new))
        for before, after in zip(old, new):
            self.assert_close(after["value"], before["value"])

    def test_check_counts_and_warns_on_standard_error(self) -> None:
        model = self.write("loose.xml", mef({"top": formula("or", "a", "b")}, {"a": 0.1}))
        done = self.ftbdd("check", model)
        self.assertIn("basic events: 2", done.stdout)
        self.assertRegex(done.stderr, "warning: .*loose.xml:2: .*'b'")
        self.assertIn("'b'", self.ftbdd("analyze", model, *sets("cut_sets=true")).stderr)

    def test_an_include_leaves_its_folder_only_when_allowed(self) -> None:
        model = self.write("inner/m.xml", '<opsa-mef><include file="../small.xml"/></opsa-mef>')
        self.ftbdd("check", model, status=1)
        self.assertIn("top", self.ftbdd("check", model, "--includes-anywhere").stdout)

    def test_dot_draws_the_tree_or_the_diagram(self) -> None:
        tree = self.ftbdd("dot", self.small).stdout
        diagram = self.ftbdd("dot", self.small, "--diagram").stdout
        self.assertTrue(tree.startswith("digraph") and diagram.startswith("digraph"))
        self.assertNotEqual(tree, diagram)
        self.assertNotEqual(self.ftbdd("dot", COOLING, "--target", "train-a").stdout.count("->"), 0)
        self.ftbdd("dot", self.small, "--diagram", "--max-nodes", "1", status=1)

    def test_plugins_and_keys_are_described(self) -> None:
        plugins = self.ftbdd("plugins").stdout
        for heading in ("depth-first (ordering)", "sifting (reordering)", "restart (strategy)"):
            self.assertIn(heading, plugins)
        self.assertIn("limits.seconds: a number above 0", self.ftbdd("settings", "limits").stdout)
        effective = json.loads(self.ftbdd("settings", "--effective", *sets("seed=4")).stdout)
        self.assertEqual(effective["seed"], 4)

    def test_a_relative_plugin_path_starts_at_its_settings_file(self) -> None:
        lines = self.ftbdd("plugins").stdout.splitlines()
        shipped = lines[lines.index("weighted (ordering)") + 1].strip()
        config = self.write("site/config.json", '{"ordering.plugin": "mine.so"}')
        self.ftbdd("analyze", self.small, "--config", config, status=1)
        os.symlink(shipped, self.folder / "site/mine.so")
        self.ftbdd("analyze", self.small, "--config", config)

    def test_a_bare_sequence_is_offered_its_initiator(self) -> None:
        whole = self.document("analyze", PLANT)["results"][0]["name"]
        done = self.ftbdd("analyze", PLANT, "--target", whole.split(":")[1], status=1)
        self.assertIn(f"as in '{whole}'", done.stderr)

    def test_no_event_matters_to_the_total_of_an_initiator(self) -> None:
        report = self.document("analyze", PLANT, "--target", "LOOP", *sets("importance=true"))
        rows = report["results"][0]["importance"]
        self.assertEqual({(row["mif"], row["cif"], row["dim"]) for row in rows}, {(0, 0, None)})

    def test_a_vote_of_none_gets_a_warning(self) -> None:
        vote = '<atleast min="0"><event name="a"/></atleast>'
        model = self.write("vote.xml", mef({"top": vote}, {"a": 0.1}))
        self.assertRegex(self.ftbdd("check", model).stderr, "vote.xml:2: .*always true")

    def test_help_and_version(self) -> None:
        self.assertIn("what-if", self.ftbdd("--help").stdout)
        self.assertIn("--set", self.ftbdd("analyze", "--help").stdout)
        self.assertRegex(self.ftbdd("--version").stdout, r"^ftbdd \d+\.\d+\.\d+\n$")

    def test_bad_usage_is_2(self) -> None:
        for arguments in (
            [],
            ["analyse", self.small],
            ["analyze"],
            ["analyze", self.small, "--format", "xml"],
            ["analyze", self.small, "--set", "seed"],
            ["analyze", self.small, "--table", "time", "--format", "json"],
            ["dot", self.small, "--set", "seed=1"],
            ["dot", self.small, "--target", "a", "--target", "b"],
        ):
            with self.subTest(arguments):
                self.assertEqual(self.ftbdd(*arguments, status=2).stdout, "")

    def test_the_output_may_not_replace_an_input_or_belie_its_extension(self) -> None:
        model = (self.folder / "small.xml").read_text()
        for command in ("analyze", "convert"):
            done = self.ftbdd(command, self.small, "-o", self.small, status=2)
            self.assertIn("would replace the input", done.stderr)
        self.assertEqual((self.folder / "small.xml").read_text(), model)
        for command, name in (("analyze", "report.pdf"), ("dot", "tree.svg")):
            self.ftbdd(command, self.small, "-o", str(self.folder / name), status=2)
            self.assertFalse((self.folder / name).exists())

    def test_a_misspelt_event_is_named_with_its_likely_spelling(self) -> None:
        model = mef({"top": formula("or", "pump", "pwoer")}, {"pump": 0.1, "power": 0.2})
        done = self.ftbdd("analyze", self.write("typo.xml", model), status=1)
        self.assertIn("'pwoer' is not defined", done.stderr)
        self.assertIn("Did you mean 'power'?", done.stderr)

    def test_bad_input_is_1_and_names_the_cause(self) -> None:
        cycle = self.write("cycle.xml", mef({"g": formula("or", "g")}, {}))
        option = self.write("option.json", '{"ordering": {\n"options": {"growht": 3}}}')
        groups = self.write("groups.json", '{"dependent_groups": []}')
        for arguments, cause in (
            ([self.small, "--config", option], "option.json:2: the plugin 'restart' has no option"),
            ([self.small, "--config", groups], "part of the model"),
            ([self.small, *sets("targets=a,b")], "one --target each"),
            ([self.small, *sets("engine=zbdd")], "cut_sets.engine=zbdd?"),
            (["missing.xml"], "missing.xml"),
            ([cycle], "cycle.xml:2"),
            ([self.small, *sets("cutoff=1")], "cut_sets.cutoff"),
            ([self.small, *sets("ordering.plugin=wieghted")], "'weighted'"),
            ([self.small, "-o", "no/such/folder"], "no/such/folder"),
        ):
            with self.subTest(arguments):
                self.assertIn(cause, self.ftbdd("analyze", *arguments, status=1).stderr)
