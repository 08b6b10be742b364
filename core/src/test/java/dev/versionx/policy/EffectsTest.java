package dev.versionx.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PlanDraft;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.Step;
import dev.versionx.text.Patch;
import dev.versionx.text.TextFile;
import dev.versionx.workspace.PlannedEdits;
import dev.versionx.workspace.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Most cases use replace_version, the step that can write to any file and says nothing of what it does there. */
class EffectsTest extends Governed {
    private static final String STRICT = """
            [[rule]]
            id = 'banned'
            action = 'deny'
            kind = 'dependencies'
            deny = ['a@2', 'Py_YAML@2', 'Serde-JSON@2', 'g:a@2']
            [[rule]]
            id = 'runtimes'
            action = 'deny'
            kind = 'runtimes'
            allow = { nodejs = ['1'], go = ['1'] }
            """;

    private Plan replacing(String path) {
        String config = "[release]\nextra_files = ['" + path + "']\n";
        sandbox.write("versionx.toml", (path.equals("versionx.toml") ? sandbox.read(path) + "\n" : "") + config);
        String text = sandbox.read(path);
        return plan(
                Kind.RELEASE,
                ReleaseEdit.ReplaceVersion.of(
                        path, "app", "1.0.0", "2.0.0", Patch.between(text, text.replace("1.0.0", "2.0.0"), 0)));
    }

    private Plan plan(Kind kind, Step.Edit step) {
        Optional<TextFile> file = Optional.of(TextFile.of(step.path(), sandbox.read(step.path())));
        return Plan.of(
                PlanDraft.of(kind, "Change a file", List.of(step), List.of()),
                Prerequisites.of(sandbox.context(), sandbox.root(), Bind.COMMIT, Map.of(step.path(), file)),
                Instant.now(),
                Duration.ofMinutes(5));
    }

    private static List<String> objections(Core core, Plan plan) {
        return core.policy().check(plan).findings().stream()
                .map(finding -> finding.rule() + ": " + finding.message())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            apps/web/package.json     | {"name": "web", "dependencies": {"a": "1.0.0"}}           | banned: a 2.0.0
            examples/x/package.json   | {"dependencies": {"alias": "npm:a@1.0.0"}}                | banned: a 2.0.0
            py/requirements.txt       | py.yaml==1.0.0                                            | banned: py-yaml 2.0.0
            rs/Cargo.toml             | [package];name='x';[dependencies];serde_json='1.0.0'      | banned: serde_json 2.0.0
            .nvmrc                    | 1.0.0                                                     | runtimes: node 2.0.0
            apps/.tool-versions       | nodejs 1.0.0                                              | runtimes: node 2.0.0
            mise.staging.toml         | [tools];node = '1.0.0'                                    | runtimes: node 2.0.0
            versionx.toml             | [alias.node];1 = '1.0.0'                                  | runtimes: node 2.0.0
            apps/web/package.json     | {"name": "web", "volta": {"node": "1.0.0"}}               | runtimes: node 2.0.0
            Dockerfile                | FROM node:1.0.0-slim                                      | runtimes: node 2.0.0
            .github/workflows/ci.yml  | jobs: {a: {steps: [{with: {node-version: '1.0.0'}}]}}     | runtimes: node 2.0.0
            versionx.lock             | format=1;[[runtime]];tool='go';file='x';requested='1';version='1.0.0' | runtimes: go 2.0.0
            apps/web/package.json     | {"name": "web", "engines": {"node": ">=1.0.0"}}           |
            examples/x/package.json   | {"version": "1.0.0", "dependencies": {"a": "2.0.1"}}      |
            README.md                 | Install a@1.0.0 on node 1.0.0                             |
            """)
    void whatAnyStepDoesToAnyFileIsJudged(String path, String text, String objection) {
        sandbox.write(PolicyFile.NAME, STRICT).write(path, text.replace(';', '\n') + "\n");
        Plan plan = replacing(path);

        if (objection == null) {
            assertThat(objections(user(), plan)).isEmpty();
        } else {
            assertThat(objections(user(), plan)).singleElement().asString().startsWith(objection);
            assertRefused(user(), plan, ErrorCode.POLICY_DENIED);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            versionx.toml          | [mirrors];node = 'http://127.0.0.1:9/1.0.0'       | changes mirrors.node
            apps/versionx.toml     | [env];TOOL = '1.0.0'                              | changes env.TOOL
            mise.toml              | [hooks];enter = 'run 1.0.0'                       | changes hooks.enter
            versionx-fleet.toml    | [policies];default = '1.0.0.toml'                 | changes policies.default
            .tool-versions         | node path:/opt/1.0.0                              | changes .tool-versions
            .npmrc                 | @acme:registry=http://127.0.0.1:9/1.0.0/          | changes .npmrc
            rs/.cargo/config.toml  | [registries.own];index = 'http://127.0.0.1:9/1.0.0' | changes rs/.cargo/config.toml
            policies/base.toml     | [[rule]];deny = ['a@1.0.0']                       | changes policies/base.toml
            apps/web/package.json  | {"dependencies": {"c": "github:acme/c#1.0.0"}}    | replaces a version as plain text
            versionx.toml          | [update.limits];a = '<1.0.0'                      |
            config.toml            | title = 'A site, at 1.0.0'                        |
            .nvmrc                 | 1.0.0                                             |
            """)
    void anAgentNeedsAPersonForAGuardedSettingWhateverStepChangesIt(String path, String text, String objection) {
        sandbox.write(path, text.replace(';', '\n') + "\n");
        Plan plan = replacing(path);

        assertThat(objections(user(), plan)).isEmpty();
        if (objection == null) {
            assertThat(objections(agent(), plan)).isEmpty();
        } else {
            assertThat(objections(agent(), plan)).singleElement().asString().contains(objection);
            assertThat(agent().policy().check(plan).decision()).isEqualTo(Decision.APPROVE);
        }
    }

    @Test
    void aSymbolicLinkHidesNothingInEitherDirection() throws IOException {
        sandbox.write(PolicyFile.NAME, STRICT).write("VERSION", "1.0.0\n");
        Files.createSymbolicLink(sandbox.root().resolve("apps/.nvmrc"), Path.of("../VERSION"));
        Files.createSymbolicLink(sandbox.root().resolve("notes.txt"), Path.of("apps/web/package.json"));

        assertRefused(user(), replacing("VERSION"), ErrorCode.POLICY_DENIED, "node 2.0.0");
        assertRefused(user(), replacing("notes.txt"), ErrorCode.POLICY_DENIED, "a 2.0.0");
    }

    @Test
    void anUndoIsJudgedByWhatItBringsBack() {
        sandbox.write(".nvmrc", "1.0.0\n");
        user().apply(replacing(".nvmrc"));
        rule("deny", "kind='runtimes'\nallow={node=['2']}");

        assertRefused(user(), user().undo(), ErrorCode.POLICY_DENIED, "node 1.0.0");
    }

    @Test
    void aTemplateIsNamedAsUnchecked() {
        sandbox.write(PolicyFile.NAME, STRICT).write(".template/package.json", "{ {{fields}} \"version\": \"1.0.0\"}");
        Verdict verdict = user().policy().check(replacing(".template/package.json"));

        assertThat(verdict.decision()).isEqualTo(Decision.ALLOW);
        assertThat(verdict.notes()).singleElement().asString().contains(".template/package.json", "not checked");
    }

    @Test
    void aRuleOnSetDependencyHoldsForAnyStepThatChangesARequirement() {
        rule(
                "deny",
                "kind='cel'\nwhen='step.type == \"set_dependency\" && step.name == \"a\" && step.bump == \"major\"'");
        assertRefused(user(), replacing("apps/web/package.json"), ErrorCode.POLICY_DENIED, "a 2.0.0 in apps/web");
    }

    @Test
    void aMoveInALockfileAloneIsJudgedByTheSameRules() {
        String lock = """
                {"lockfileVersion": 3, "packages": {"": {},
                "node_modules/b": {"version": "1.0.0"},
                "node_modules/deep": {"version": "1.0.0"}}}
                """;
        sandbox.write("package-lock.json", lock);
        PlannedEdits edits =
                new PlannedEdits(Map.of("package-lock.json", Optional.of(TextFile.of("package-lock.json", lock))));
        edits.setLockfile("package-lock.json", lock.replace("1.0.0", "1.1.0"));
        Plan plan = plan(Kind.UPDATE, (Step.Edit) edits.steps().get(0));

        for (String body : List.of(
                "kind='max_bump'\nlevel='patch'",
                "kind='dependencies'\ndeny=['deep@1.1']",
                "kind='cel'\nwhen='step.type == \"set_dependency\" && step.name == \"b\"'",
                "kind='cel'\nwhen='step.name == \"deep\"'",
                "kind='cel'\nwhen='step.type == \"patch_lockfile\"'")) {
            rule("deny", body);
            assertThat(objections(user(), plan)).as(body).hasSize(1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            step.name == "Zope.Interface"                           | true  | false
            "ZOPE_interface" == step.name                           | true  | false
            step.name != "Zope.Interface"                           | false | true
            step.name in ["Zope.Interface", "Serde-Json"]           | true  | true
            step.name in {"Zope.Interface": 1}                      | true  | false
            ["x", "Zope.Interface"].exists(n, n == step.name)       | true  | false
            "serde-json" in step.packages                           | false | true
            step.packages.exists(p, p.startsWith("Zope."))          | true  | false
            step.packages[0].endsWith("_json")                      | false | true
            step.packages == ["Zope.Interface"]                     | true  | false
            `step.name.matches("^(Zope|serde_)")`                   | true  | true
            step.name == "zopeinterface" && step.section != "X"     | false | false
            """)
    void namesCompareInTheirCanonicalFormInCel(String when, boolean python, boolean cargo) {
        sandbox.write("py/requirements.txt", "zope.interface==1.0.0\n")
                .write("rs/Cargo.toml", "[package]\nname = 'x'\n[dependencies]\nserde_json = '1.0.0'\n");
        rule("deny", "kind='cel'\nwhen='" + when + "'");

        Plan pin = plan(
                Kind.UPDATE,
                Step.SetDependency.of("py/requirements.txt", null, "zope.interface", "==1.0.0", "==1.1.0", null));
        Plan crate =
                plan(Kind.UPDATE, Step.SetDependency.of("rs/Cargo.toml", null, "serde_json", "1.0.0", "1.1.0", null));
        assertThat(objections(user(), pin)).hasSize(python ? 1 : 0).noneMatch(text -> text.contains("cannot"));
        assertThat(objections(user(), crate)).hasSize(cargo ? 1 : 0).noneMatch(text -> text.contains("cannot"));
    }

    @Test
    void npmNamesKeepTheirCaseAndToolsHaveAsdfsNamesToo() {
        rule("deny", "kind='cel'\nwhen='step.name == \"B\"'");
        assertThat(objections(user(), update("b"))).isEmpty();

        rule("deny", "kind='runtimes'\nallow={node=['20']}\npackages=['nodejs']");
        assertThat(objections(user(), user().configure("runtimes.node", "18", PlanOptions.planOnly())))
                .hasSize(1);
    }

    @Test
    void aVerdictListsTheRulesThatWereChecked() {
        assertThat(user().policy().check().checked()).isEmpty();

        sandbox.write(PolicyFile.NAME, STRICT + "[[rule]]\nid='majors'\naction='deny'\n" + NO_MAJORS);
        assertThat(user().policy().check(update("b")).checked()).hasSize(3);
        assertThat(user().policy().check().checked()).hasSize(2);
    }
}
