package dev.versionx.conformance.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.host.Cancellation;
import dev.versionx.json.Json;
import dev.versionx.server.daemon.RunningDaemons;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import dev.versionx.testing.Tools;
import dev.versionx.text.Digest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Versionx beside each peer. Its name keeps it out of {@code mvn verify}; conformance-tests/bench runs it. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class Benchmarks {
    static final String EMPTY_CACHES = "rm -rf ~/.cache/versionx/http ~/.npm";

    private static Table table;

    private final List<Sandbox> sandboxes = new ArrayList<>();

    @TempDir
    Path temporary;

    @BeforeAll
    static void startTable(@TempDir Path scratch) {
        // Else the JDK's server adds 40 ms to some answers.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        table = new Table(new Sandbox(scratch));
    }

    @AfterEach
    void stopDaemons() throws IOException {
        for (Sandbox sandbox : sandboxes) {
            RunningDaemons.of(sandbox.context()).dismiss(new Cancellation());
        }
    }

    @Test
    @Order(1)
    void listing() {
        Sandbox ours = Workloads.pinned(sandbox(), "versionx");
        Function<String, Object> installed = output -> {
            Map<String, String> versions = new TreeMap<>();
            Json.parse(output).forEachEntry((tool, entries) -> {
                assertThat(entries.at("/0/installed").asBoolean()).isTrue();
                versions.put(tool, entries.at("/0/version").asString());
            });
            assertThat(versions).isEqualTo(Workloads.PINS);
            return versions;
        };
        Function<String, Object> lines = output -> output.lines().sorted().toList();
        table.compare(
                "`ls --json`",
                Side.versionx(ours, "ls", "--json").within("env", "-C", "a/b").answering(installed),
                "mise",
                mise("ls", "--json").answering(installed),
                0.5,
                201);
        table.compare(
                "`current`",
                Side.versionx(ours, "current").within("env", "-C", "a/b").answering(lines),
                "mise",
                mise("current").answering(lines),
                0.5,
                201);
    }

    @Test
    @Order(2)
    void mcp() {
        Function<String, Object> listed = output -> {
            assertThat(Json.parse(output).at("/result/tools/0/name").asString()).isNotEmpty();
            return true;
        };
        Side peer = mise("mcp").untilToolsAreListed().answering(listed);
        Side warm = Side.versionx(sandbox(), "mcp").untilToolsAreListed().answering(listed);
        Side cold = Side.versionx(sandbox(), "mcp", "--no-daemon")
                .untilToolsAreListed()
                .answering(listed);
        table.compare("`mcp`, from spawn to `tools/list`", warm, "`mise mcp`", peer, 0.25, 51);
        table.compare("The same with no daemon", cold, "`mise mcp`", peer, 5, 11);
    }

    @Test
    @Order(3)
    void outdated() {
        try (NpmRegistry registry = new NpmRegistry()) {
            Workloads.publish(registry, 200);
            Side peer = new Side(Workloads.depending(sandbox(), registry, 200), node(), ncu(), "--jsonUpgraded")
                    .after(EMPTY_CACHES)
                    .answering(output -> Json.parse(output)
                            .propertyStream()
                            .collect(Collectors.toMap(
                                    Map.Entry::getKey,
                                    range -> range.getValue().asString().substring(1))));
            Side ours = outdated(registry, 200)
                    .answering(output -> Json.parse(output)
                            .path("dependencies")
                            .valueStream()
                            .collect(Collectors.toMap(
                                    row -> row.path("name").asString(),
                                    row -> row.path("latest").asString())));
            table.compare("`outdated`, 200 dependencies", ours, "npm-check-updates", peer, 0.33, 9);
        }
    }

    @Test
    @Order(4)
    void update() {
        new UpdateRows(table, this::sandbox).measure(ncu());
    }

    @Test
    @Order(5)
    void release() {
        Sandbox ours = Workloads.monorepo(sandbox(), 1000);
        Sandbox theirs = Workloads.monorepo(sandbox(), 1000);
        Path modules = Tools.npm("@changesets/cli@2.31.1").resolve("node_modules");
        theirs.run("ln", "-s", modules.toString(), "node_modules");
        String changeset = modules.resolve(".bin/changeset").toString();
        table.compare(
                "`release plan`, 1,000 packages",
                releasePlan(ours).answering(Benchmarks::plannedVersions),
                "`changeset status`",
                new Side(theirs, node(), changeset, "status", "--output", "../home/status.json")
                        .answering(output -> Json.parse(theirs.read("../home/status.json"))
                                .path("releases")
                                .valueStream()
                                .filter(release ->
                                        !release.path("type").asString().equals("none"))
                                .collect(Collectors.toMap(
                                        release -> release.path("name").asString(),
                                        release -> release.path("newVersion").asString()))),
                0.33,
                9);

        String reset = "git reset -q --hard && git clean -qfd";
        String pipeline = "\"$0\" release plan --no-commit | \"$0\" apply -";
        table.compare(
                "Planning and applying that release",
                new Side(ours, "sh", "-c", pipeline, Distribution.launcher().toString())
                        .after(reset)
                        .answering(output -> manifestChanges(ours)),
                "`changeset version`",
                new Side(theirs, node(), changeset, "version")
                        .after(reset)
                        .answering(output -> manifestChanges(theirs)),
                0.33,
                7);
    }

    @Test
    @Order(6)
    void install() throws IOException {
        Sandbox ours = sandbox();
        Sandbox theirs = sandbox().needs("curl");
        String version = theirs.run("node", "-p", "process.versions.node").strip();
        String top = "node-v" + version + "-linux-x64";
        // What the vendor's archive holds, and nothing else of a prefix such as /usr.
        theirs.run(
                "sh",
                "-c",
                "tar -czf source.tgz -C \"${0%/bin/*}\" --transform \"s,^,$1/,S\" bin/node include/node lib/node_modules/npm",
                node(),
                top);
        try (Mirror mirror = new Mirror(ours)) {
            mirror.node(version, "", Files.readAllBytes(theirs.root().resolve("source.tgz")));
            String script =
                    "curl -fsSO $0/$1.tar.gz && curl -fsS $0/SHASUMS256.txt | sha256sum -c --ignore-missing && tar -xzf $1.tar.gz";
            String installed = "../home/.local/share/versionx/installs/node/" + version;
            table.compare(
                    "Installing Node",
                    Side.versionx(ours, "install", "node@" + version)
                            .after("rm -rf ~/.local/share/versionx/installs ~/.cache/versionx/{http,downloads}")
                            .answering(output -> contents(ours, installed)),
                    "curl, sha256sum, tar",
                    new Side(theirs, "sh", "-c", script, mirror.server().url() + "/node/v" + version, top)
                            .after("rm -rf node-v*")
                            .answering(output -> contents(theirs, top)),
                    0.9,
                    7);
        }
    }

    @Test
    @Order(10)
    void shell() {
        new ShellRows(table, sandbox(), sandbox(), miseProgram()).measure(node());
    }

    @Test
    @Order(20)
    void scaling() {
        Function<String, Object> planned = output -> {
            assertThat((Map<?, ?>) plannedVersions(output)).isNotEmpty();
            return true;
        };
        table.compare(
                "`release plan`, 2,000 packages",
                releasePlan(Workloads.monorepo(sandbox(), 2000)).answering(planned),
                "200 packages",
                releasePlan(Workloads.monorepo(sandbox(), 200)).answering(planned),
                12,
                7);
        table.compare(
                "`release plan`, 5,000 commits",
                releasePlan(Workloads.history(sandbox(), 5000)).answering(Benchmarks::plannedVersions),
                "500 commits",
                releasePlan(Workloads.history(sandbox(), 500)).answering(Benchmarks::plannedVersions),
                12,
                7);
        try (NpmRegistry registry = new NpmRegistry()) {
            Workloads.publish(registry, 2000);
            table.compare(
                    "`outdated`, 2,000 dependencies",
                    outdated(registry, 2000),
                    "200 dependencies",
                    outdated(registry, 200),
                    12,
                    5);
        }
    }

    @Test
    @Order(22)
    void fleet() {
        try (NpmRegistry registry = new NpmRegistry()) {
            Workloads.publish(registry, 20);
            Sandbox large = Workloads.fleet(sandbox(), registry, 200);
            Sandbox small = Workloads.fleet(sandbox(), registry, 20);
            Map.of(List.of("status"), "members", List.of("update", "--plan"), "steps")
                    .forEach((words, list) -> {
                        BiFunction<Sandbox, Integer, Side> side = (sandbox, members) -> Side.versionx(
                                        sandbox,
                                        Stream.concat(words.stream(), Stream.of("--json", "--no-daemon"))
                                                .toArray(String[]::new))
                                .answering(output -> {
                                    assertThat(Json.parse(output).path(list)).hasSize(members);
                                    return true;
                                });
                        table.compare(
                                "`" + String.join(" ", words) + "`, 200 members",
                                side.apply(large, 200),
                                "20 members",
                                side.apply(small, 20),
                                12,
                                3);
                    });
        }
    }

    @Test
    @Order(21)
    void memory() {
        try (NpmRegistry registry = new NpmRegistry()) {
            registry.publish("left", "1.0.0").publish("left", "1.1.0");
            int tens = Table.rounds(500);
            Sandbox fresh = afterRequests(registry, 1);
            Sandbox worn = afterRequests(registry, tens);
            // The JDK keeps an idle thread for a minute.
            new Cancellation().sleep(Duration.ofSeconds(70));
            table.note(String.format(
                    Locale.ROOT,
                    "The idle daemon, after 20 mixed requests: %s. After %,d: %s.",
                    idle(fresh),
                    20 * tens,
                    idle(worn)));
        }
    }

    /** Two clients, each in its own project, send this many rounds of ten requests to one daemon. */
    private Sandbox afterRequests(NpmRegistry registry, int tens) {
        Sandbox sandbox = Workloads.pinned(sandbox(), "versionx");
        registry.configure(sandbox);
        sandbox.write(
                "package.json",
                "{\"name\": \"app\", \"version\": \"1.0.0\", \"dependencies\": {\"left\": \"^1.0.0\"}}\n");
        sandbox.commit().run("cp", "-r", ".", "../other");
        for (int left = tens; left > 0; left -= 50) {
            new Distribution(sandbox).shell("""
                    set -e
                    client() {
                      for round in $(seq %d); do
                        versionx ls --json; versionx current; versionx status; versionx outdated --ecosystem npm; versionx history
                        versionx init --plan; versionx config set update.min_age ${round}h; versionx exec -- true
                        ! versionx plan show 0000000000 2>&1
                        echo '{"jsonrpc":"2.0","id":1,"method":"tools/call","params":{"name":"status"}}' | versionx mcp
                      done >/dev/null
                    }
                    (cd ../other; client) &
                    client
                    wait $!
                    """.formatted(Math.min(left, 50))).ok();
        }
        return sandbox;
    }

    private static String idle(Sandbox sandbox) {
        DaemonGauge daemon = DaemonGauge.of(sandbox).orElseThrow();
        return "%d MiB resident, %d threads, %d open files"
                .formatted(daemon.status("VmRSS") >> 10, daemon.status("Threads"), daemon.openFiles());
    }

    private Sandbox sandbox() {
        Sandbox sandbox;
        try {
            sandbox = new Sandbox(Files.createTempDirectory(temporary, "side"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        sandbox.env().put("VERSIONX_NO_DAEMON", "0");
        sandbox.write("../home/.gitconfig", "[user]\nname = Test\nemail = test@example.invalid\n");
        sandboxes.add(sandbox);
        return sandbox;
    }

    /** With no network at all, since mise would otherwise look for newer versions. */
    private Side mise(String... words) {
        String program = miseProgram();
        Sandbox sandbox = Workloads.pinned(sandbox(), "mise").needs("unshare");
        sandbox.env().putAll(Map.of("MISE_OFFLINE", "1", "MISE_EXPERIMENTAL", "1"));
        return new Side(
                        sandbox,
                        Stream.concat(Stream.of(program), Stream.of(words)).toArray(String[]::new))
                .within("unshare", "-rn", "env", "-C", "a/b");
    }

    private static String miseProgram() {
        return Tools.npm("@jdxcode/mise-linux-x64@2026.9.15")
                .resolve("node_modules/@jdxcode/mise-linux-x64/bin/mise")
                .toString();
    }

    private static String ncu() {
        return Tools.npm("npm-check-updates@22.2.9")
                .resolve("node_modules/.bin/ncu")
                .toString();
    }

    private String node() {
        return sandbox().run("node", "-p", "process.execPath").strip();
    }

    private Side outdated(NpmRegistry registry, int packages) {
        return Side.versionx(Workloads.depending(sandbox(), registry, packages), "outdated", "--json")
                .after(EMPTY_CACHES)
                .answering(output -> {
                    assertThat(Json.parse(output).path("outdated").asInt()).isEqualTo(packages);
                    return true;
                });
    }

    private static Side releasePlan(Sandbox sandbox) {
        return Side.versionx(sandbox, "release", "plan");
    }

    private static Object plannedVersions(String plan) {
        return Json.parse(plan)
                .path("steps")
                .valueStream()
                .filter(step -> step.path("type").asString().equals("set_version"))
                .collect(Collectors.toMap(
                        step -> step.path("name").asString(),
                        step -> step.path("to").asString()));
    }

    private static String manifestChanges(Sandbox sandbox) {
        String diff = sandbox.run("git", "diff", "--", "*package.json");
        assertThat(diff).isNotEmpty();
        return Digest.of(diff).hex();
    }

    private static String contents(Sandbox sandbox, String directory) {
        return sandbox.run("sh", "-c", "cd \"$0\" && find . -type f -exec cksum {} + | sort | cksum", directory);
    }
}
