package dev.versionx.conformance.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** A shim and the prompt's hook, beside mise's. Both run without a network, two directories below three pins. */
final class ShellRows {
    private static final int ROUNDS = Table.rounds(101);
    private static final String[] APART = {"unshare", "-rn", "env", "-C", "a/b"};

    private final Table table;
    private final Setup ours;
    private final Setup theirs;

    private record Setup(Sandbox sandbox, String program, String name) {
        Path data() {
            return sandbox.home().resolve(".local/share/" + name);
        }

        String bash(String directory, String script) {
            return sandbox.run(
                    "unshare", "-rn", "env", "-C", directory, "bash", "-ec", script, program, data().toString());
        }

        /** Gives the sandbox the environment of an activated shell whose last prompt was in this directory. */
        void promptIn(String directory) {
            sandbox.env().keySet().removeIf(name -> name.startsWith("__"));
            sandbox.env().put("PATH", System.getenv("PATH"));
            String env = bash(directory, "eval \"$($0 activate bash)\"; eval \"$($0 hook-env -s bash)\"; env -0");
            Arrays.stream(env.split("\0", -1))
                    .map(entry -> entry.split("=", 2))
                    .filter(entry -> entry.length == 2 && !entry[0].matches("_|PWD|OLDPWD|SHLVL"))
                    .forEach(entry -> sandbox.env().put(entry[0], entry[1]));
        }

        Side hook() {
            return new Side(sandbox, program, "hook-env", "-s", "bash").within(APART);
        }

        Side run(String path) {
            return new Side(sandbox, data().resolve(path).toString(), "--version").within(APART);
        }
    }

    ShellRows(Table table, Sandbox forUs, Sandbox forMise, String mise) {
        this.table = table;
        this.ours = new Setup(
                Workloads.pinned(forUs.needs("unshare"), "versionx"),
                Distribution.launcher().toString(),
                "versionx");
        this.theirs = new Setup(Workloads.pinned(forMise, "mise"), mise, "mise");
        // A miss then costs a whole JVM, and cannot pass for a hit.
        forUs.env().put("VERSIONX_NO_DAEMON", "1");
        forMise.env().put("MISE_OFFLINE", "1");
    }

    void measure(String node) {
        String direct = "installs/node/" + Workloads.PINS.get("node") + "/bin/node";
        String instant = "installs/go/" + Workloads.PINS.get("go") + "/bin/go";
        for (Setup setup : List.of(ours, theirs)) {
            setup.bash(
                    ".",
                    "ln -sf '" + node + "' \"$1/" + direct + "\"; ln -sf /bin/true \"$1/" + instant + "\"; $0 reshim");
        }
        table.compare("A shim, `node --version`", ours.run("shims/node"), "node itself", ours.run(direct), 2, ROUNDS);
        table.compare("The same", ours.run("shims/node"), "mise's shim", theirs.run("shims/node"), 0.2, ROUNDS);

        table.compare(
                "A shim whose tool is `true`", ours.run("shims/go"), "`true` itself", ours.run(instant), 2, ROUNDS);
        table.compare("The same", ours.run("shims/go"), "mise's shim", theirs.run("shims/go"), 0.2, ROUNDS);

        List.of(ours, theirs).forEach(setup -> setup.promptIn("a/b"));
        AtomicInteger reloads = new AtomicInteger();
        Side quiet = theirs.hook().answering(output -> {
            reloads.addAndGet(output.isEmpty() ? 0 : 1);
            return "";
        });
        table.compare("`hook-env`, nothing changed", ours.hook(), "mise", quiet, 0.6, ROUNDS);
        if (reloads.get() > 0) {
            table.note("mise loaded its configuration again in " + reloads + " of its " + (ROUNDS + 1)
                    + " runs with nothing changed, which flatters that row.");
        }

        List.of(ours, theirs).forEach(setup -> setup.promptIn("../home"));
        Function<String, Object> entered = output -> {
            assertThat(output).contains("installs/node/");
            return true;
        };
        table.compare(
                "`hook-env`, after `cd` into a known project",
                ours.hook().answering(entered),
                "mise",
                theirs.hook().answering(entered),
                0.2,
                ROUNDS);
    }
}
