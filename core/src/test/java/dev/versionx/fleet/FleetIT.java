package dev.versionx.fleet;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Runtimes;
import dev.versionx.SyncOptions;
import dev.versionx.across.Drift;
import dev.versionx.across.Reports;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.policy.OnFailure;
import dev.versionx.testing.Estate;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The project is an operations repository, and the member a inherits from it. */
class FleetIT {
    private static final String RULE =
            "[[rule]]\nid = \"short\"\nkind = \"max_ttl\"\naction = \"deny\"\nttl = \"10m\"\n";

    private Estate estate;
    private Context inA;

    @BeforeEach
    void start(@TempDir Path temporary) {
        estate = new Estate(temporary).repository("a", "'dep': '^1.0.0'").repository("b", "'dep': '^2.0.0'");
        estate.sandbox()
                .write("versionx-fleet.toml", """
                [fleet]
                name = "acme"
                [runtimes]
                node = "22"
                [policies]
                default = "acme/baseline.policy.toml"
                [members]
                a = { git = "%s" }
                b = { git = "%s" }
                """.formatted(estate.address("a"), estate.address("b")))
                .write("acme/baseline.policy.toml", RULE + "[saga]\non_failure = \"delete-tag\"\n")
                .write(
                        "../a/versionx.toml",
                        "[workspace]\ninherit = [\"fleet://acme/baseline\"]\n[fleets]\nacme = { git = \""
                                + estate.address("ops") + "\" }\n");
        estate.publish(".", "ops", "true");
        inA = estate.sandbox().context().withCwd(estate.sandbox().root().resolveSibling("a"));
    }

    private void sync(Context context, boolean update) {
        Core.open(context).fleet(Selection.WORKSPACE).sync(update, PlanOptions.apply());
    }

    private List<String> runtimes(Context context) {
        return Core.open(context).status().runtimes().stream()
                .map(pin -> pin.tool() + " " + pin.requested())
                .toList();
    }

    @Test
    void runtimesAreInheritedAtThePinnedCommitAndOffline() {
        assertFails(
                ErrorCode.POLICY_DENIED,
                () -> Core.open(inA).configure("update.to", "patch", PlanOptions.apply()),
                "fleet sync");
        sync(inA, false);
        assertThat(estate.sandbox().read("../a/versionx.lock")).contains(estate.sh(".", "git rev-parse HEAD"));
        estate.sh(
                ".",
                "sed -i s/22/24/ versionx-fleet.toml; git commit -qam newer; git push -q; rm -r ../home/.local/share/versionx/fleets");

        sync(inA, false);
        assertThat(runtimes(inA.withOffline(true))).containsExactly("node 22");
        sync(inA, true);
        estate.sh("..", "rm -rf remotes");
        sync(inA.withOffline(true), false);
        assertThat(runtimes(inA)).containsExactly("node 24");

        estate.sandbox().write("../a/.nvmrc", "20\n");
        assertThat(runtimes(inA)).containsExactly("node 20");
    }

    @Test
    void aSyncFindsTheFleetBesideItAndLocksAndInstallsItsRuntimes() {
        Sandbox sandbox =
                estate.sandbox().write("../a/versionx.toml", "[workspace]\ninherit = [\"fleet://acme/baseline\"]\n");
        estate.sh("..", "rm a/package.json; mkdir away; mv project away");
        assertFails(
                ErrorCode.CONFIG_INVALID,
                () -> sync(inA, false),
                "versionx.toml:2:",
                "acme = { git = \"ADDRESS\" } under [fleets]");
        sandbox.write("placeholder", "");
        estate.sh("..", "mv away/project ops");
        try (Mirror mirror = new Mirror(sandbox).node("22.1.0", "")) {
            Context context = inA.withEnv(sandbox.env());
            Core core = Core.open(context);

            core.sync(SyncOptions.apply());

            assertThat(sandbox.read("../a/versionx.lock"))
                    .contains("file = \"versionx-fleet.toml\"", "22.1.0", estate.sh("../ops", "git rev-parse HEAD"));
            mirror.node("22.2.0", "");
            core.runtimes().install(List.of("node@22.2.0"), false, PlanOptions.apply());
            assertThat(core.runtimes().active(List.of()).active().get(0).version())
                    .isEqualTo("22.1.0");
            assertThat(core.sync(SyncOptions.planOnly().frozen()).steps()).isEmpty();
            assertThat(Runtimes.open(sandbox.context())
                            .prune(List.of(), PlanOptions.planOnly())
                            .summary())
                    .isEqualTo("Uninstall node 22.2.0");

            sandbox.write("../a/versionx.toml", "[workspace]\n");
            core.sync(SyncOptions.apply());
            assertThat(sandbox.read("../a/versionx.lock")).doesNotContain("node", "acme");
        }
    }

    @Test
    void aMemberCanTightenTheFleetsPolicyAndNeverLoosenIt() {
        sync(inA, false);
        Core core = Core.open(inA);
        estate.sandbox()
                .write(
                        "../a/versionx.policy.toml",
                        RULE.replace("10m", "9d") + "[saga]\non_failure = \"mark-failed\"\n")
                .write(
                        "../a/.versionx/waivers/short.toml",
                        "rule = \"short\"\nreason = \"We like long plans\"\nauthor = \"Ada\"\nexpires = 2999-01-01T00:00:00Z\n");
        assertThat(core.policy().explain().waivers()).hasSize(1);
        assertFails(
                ErrorCode.POLICY_DENIED,
                () -> core.configure("update.to", "patch", PlanOptions.apply().ttl(Duration.ofHours(1))),
                "fleet://acme/acme/baseline.policy.toml");
        assertThat(OnFailure.of(inA, List.of(core.root()))).isEqualTo(OnFailure.DELETE_TAG);

        estate.sandbox()
                .write("../a/versionx.policy.toml", RULE.replace("10m", "1m").replace("short", "shorter"));
        assertFails(
                ErrorCode.POLICY_DENIED,
                () -> estate.fleet().configure("update.to", "patch", PlanOptions.apply()),
                "a: ",
                "shorter");
    }

    @Test
    void diffShowsDriftAndTheCommandThatEndsIt() {
        estate.sandbox().write("../b/.nvmrc", "20\n");
        estate.fleet().sync(false, PlanOptions.apply());

        assertThat(estate.fleet().diff().drift())
                .map(Drift.Row::command)
                .containsExactly(
                        "versionx update dep --ecosystem npm --to latest --scope members:a,b --plan",
                        "versionx config set runtimes.node '\"22\"' --scope members:b --plan");

        estate.core().fleet(Selection.of("members:b")).configure("runtimes.node", "\"22\"", PlanOptions.apply());
        assertThat(estate.fleet().diff().drift()).map(Drift.Row::name).containsExactly("dep");
    }

    @Test
    void doctorNamesWhatIsWrongWithEachMemberAndShowsNoCredentials() {
        assertThat(estate.fleet().doctor().members())
                .map(entry -> entry.checks().size())
                .containsExactly(2, 3);
        estate.sh("../a", "git config remote.origin.pushurl ../nowhere.git");
        try (Loopback server = new Loopback()) {
            server.fail("/c.git/info/refs", 401);
            estate.sh(
                    ".",
                    "echo 'c = { git = \""
                            + server.url().replace("//", "//ada:hunter2@").replaceFirst("/$", "")
                            + "/c.git\" }' >> versionx-fleet.toml");

            Reports reports = estate.fleet().doctor();

            assertThat(reports.members())
                    .map(entry -> entry.error() == null ? "fine" : entry.error().message())
                    .satisfiesExactly(
                            a -> assertThat(a).contains("takes no push"),
                            b -> assertThat(b).isEqualTo("fine"),
                            c -> assertThat(c).contains("cannot be reached"));
            assertThat(Json.pretty(reports)).doesNotContain("hunter2");
        }
    }

    @Test
    void aFaultInTheFleetsFileIsShownWhereItIs() {
        Map.of(
                        "c = { git = \"--upload-pack=x\" }",
                        "not the address",
                        "\"../c\" = { git = \"x\" }",
                        "cannot be a name",
                        "c = { gut = \"x\" }",
                        "Did you mean git",
                        "c = {}",
                        "needs git or path")
                .forEach((line, words) -> {
                    estate.sh(".", "git checkout -q .; echo '" + line + "' >> versionx-fleet.toml");
                    assertFails(
                            ErrorCode.CONFIG_INVALID, () -> estate.fleet().status(), "versionx-fleet.toml:10:", words);
                });
    }
}
