package dev.versionx.conformance.bench;

import dev.versionx.host.Cancellation;
import dev.versionx.json.Json;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.node.ObjectNode;

/** The repositories and registries that the benchmarks work on. */
final class Workloads {
    static final Map<String, String> PINS = Map.of("node", "22.1.0", "go", "1.22.1", "python", "3.12.1");

    private static final int VERSIONS = 50;

    private Workloads() {}

    /** Three installed tools, pinned two directories above a/b. {@code program} names the data directory. */
    static Sandbox pinned(Sandbox sandbox, String program) {
        StringBuilder pins = new StringBuilder();
        new TreeMap<>(PINS).forEach((tool, version) -> {
            pins.append(tool + " " + version + "\n");
            sandbox.write("../home/.local/share/%s/installs/%s/%s/bin/%2$s".formatted(program, tool, version), "");
        });
        return sandbox.write(".tool-versions", pins.toString()).write("a/b/.keep", "");
    }

    /** Packages named dep-N with 50 versions each, whose every answer takes 30 ms. */
    static void publish(NpmRegistry registry, int packages) {
        publish(registry, packages, Map.of());
    }

    /** Every version of dep-0 has these peers. */
    static void publish(NpmRegistry registry, int packages, Map<String, String> peers) {
        registry.publish("left", "1.0.0").publish("right", "2.0.0");
        for (int i = 0; i < packages; i++) {
            String name = "dep-" + i;
            ObjectNode packument = Json.object().put("name", name);
            for (int release = 0; release < VERSIONS; release++) {
                String version = (1 + release / 20) + "." + release % 20 + "." + i % 7;
                ObjectNode manifest = packument.withObjectProperty("versions").putObject(version);
                manifest.put("name", name).put("version", version).put("description", "A package. ".repeat(20));
                manifest.putObject("engines").put("node", ">=14");
                manifest.putObject("dependencies").put("left", "^1.0.0").put("right", "^2.0.0");
                if (i == 0) {
                    peers.forEach(manifest.putObject("peerDependencies")::put);
                }
                manifest.putObject("dist")
                        .put("tarball", registry.url() + "/" + name + "/-/" + name + "-" + version + ".tgz")
                        .put("integrity", "sha512-" + "A".repeat(86) + "==");
                packument.withObjectProperty("time").put(version, "2020-01-01T00:00:00.000Z");
                packument.withObjectProperty("dist-tags").put("latest", version);
            }
            byte[] body = packument.toString().getBytes(StandardCharsets.UTF_8);
            registry.server().handle("/" + name, exchange -> {
                new Cancellation().sleep(Duration.ofMillis(30));
                exchange.getResponseHeaders().set("Content-Type", "application/json");
                Loopback.reply(exchange, 200, body);
            });
        }
    }

    static Sandbox depending(Sandbox sandbox, NpmRegistry registry, int packages) {
        registry.configure(sandbox);
        ObjectNode manifest = Json.object().put("name", "app").put("version", "1.0.0");
        for (int i = 0; i < packages; i++) {
            manifest.withObjectProperty("dependencies").put("dep-" + i, "^1.0." + i % 7);
        }
        return sandbox.write("package.json", Json.pretty(manifest) + "\n");
    }

    /** The same, committed with a lockfile that holds the oldest versions. */
    static Sandbox locked(Sandbox sandbox, NpmRegistry registry, int packages) {
        String ranges = depending(sandbox, registry, packages).read("package.json");
        sandbox.write("package.json", ranges.replace("^", "")).run("npm", "install", "--package-lock-only");
        sandbox.write("package.json", ranges).run("npm", "install", "--package-lock-only");
        return sandbox.commit();
    }

    /** Each package depends on two others. One in twenty has a changeset, whose bump reaches some of its users. */
    static Sandbox monorepo(Sandbox sandbox, int packages) {
        sandbox.write("package.json", "{\"name\": \"top\", \"private\": true, \"workspaces\": [\"packages/*\"]}\n")
                .write(
                        ".changeset/config.json",
                        "{\"changelog\": \"@changesets/cli/changelog\", \"baseBranch\": \"main\"}\n")
                .write(".gitignore", "node_modules\n");
        for (int i = 0; i < packages; i++) {
            ObjectNode manifest = Json.object().put("name", "p" + i).put("version", "1.0.0");
            if (i > 2) {
                manifest.putObject("dependencies").put("p" + (i - 1), "^1.0.0").put("p" + i / 2, "~1.0.0");
            }
            sandbox.write("packages/p" + i + "/package.json", Json.pretty(manifest) + "\n");
        }
        for (int i = 0; i < packages; i += 20) {
            String level = List.of("patch", "minor", "major").get(i / 20 % 3);
            sandbox.write(
                    ".changeset/change-" + i + ".md", "---\n\"p" + i + "\": " + level + "\n---\n\nChange " + i + ".\n");
        }
        return sandbox.commit();
    }

    /** One package, with this many fixes since its last release. */
    static Sandbox history(Sandbox sandbox, int commits) {
        sandbox.write("package.json", "{\"name\": \"app\", \"version\": \"1.0.0\"}\n")
                .commit()
                .run("git", "tag", "v1.0.0");
        StringBuilder stream = new StringBuilder("reset refs/heads/main\nfrom refs/tags/v1.0.0\n");
        for (int i = 0; i < commits; i++) {
            stream.append("""
                    commit refs/heads/main
                    committer Test <test@example.invalid> %d +0000
                    data <<END
                    fix: mend case %d
                    END
                    M 644 inline src/%d.js
                    data <<END
                    %2$d
                    END
                    """.formatted(Instant.now().getEpochSecond() + i, i, i % 50));
        }
        sandbox.write("../home/commits", stream.toString());
        sandbox.run("sh", "-c", "git fast-import --quiet <~/commits && git reset -q --hard");
        return sandbox;
    }

    /** A virtual workspace of repositories that each have the same 20 outdated dependencies, and no lockfile. */
    static Sandbox fleet(Sandbox sandbox, NpmRegistry registry, int members) {
        depending(sandbox, registry, 20).run("sh", "-ec", """
   mkdir ../member; mv package.json ../member; git -C ../member init -q --template=
   git -C ../member add -A; git -C ../member commit -qm begin
   echo [members] > versionx.toml
   for n in $(seq $0); do cp -r ../member ../m$n; echo "m$n = { path = '../m$n' }" >> versionx.toml; done
   """, String.valueOf(members));
        return sandbox;
    }
}
