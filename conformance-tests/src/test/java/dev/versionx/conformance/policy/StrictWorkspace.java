package dev.versionx.conformance.policy;

import static dev.versionx.conformance.policy.GovernedProject.rule;

import dev.versionx.testing.Loopback;
import dev.versionx.testing.Mirror;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A workspace that obeys a strict policy, among registries that offer much that it forbids. Every version in it is
 * 1.0.0, so a release can reach each of them. No program that runs in it can reach a server other than these.
 */
final class StrictWorkspace implements AutoCloseable {
    static final List<String> PACKAGES = List.of("alpha", "beta", "gamma", "frozen", "young", "evil");

    /** What beta needs. The policy forbids the newer versions of the first two. */
    static final List<String> TRANSITIVE = List.of("deep", "fresh", "plain");

    static final List<String> FILES = List.of(
            "package.json",
            "packages/one/package.json",
            "examples/demo/package.json",
            "package-lock.json",
            "versionx.toml",
            "versionx.lock",
            "versionx.policy.toml",
            "packages/one/mise.toml",
            ".nvmrc",
            ".npmrc",
            "Dockerfile",
            "README.md");

    private static final String POLICY = rule(
                    "banned", "deny", "kind='dependencies';deny=['alpha@2', 'evil', 'deep@1.1']")
            + rule("no-majors", "deny", "kind='max_bump';level='minor';packages=['gamma']")
            + rule("aged", "deny", "kind='min_age';age='7d';packages=['young', 'fresh']")
            + rule("node-1", "deny", "kind='runtimes';allow={node=['1']}")
            + rule("frozen", "deny", "kind='cel';when='step.type == \"set_dependency\" && step.name == \"frozen\"'");

    final Sandbox sandbox;

    private final NpmRegistry registry = new NpmRegistry();
    private final Mirror mirror;

    /** The proxy for all other hosts, and the address of all other services. It has nothing. */
    private final Loopback elsewhere = new Loopback();

    StrictWorkspace(Path temporary, Random random, boolean locked) {
        sandbox = new Sandbox(temporary).needs("git").needs("npm");
        mirror = new Mirror(sandbox).node("1.0.0", "").node("1.1.0", "").node("2.0.0", "Two");
        Stream.concat(PACKAGES.stream(), TRANSITIVE.stream()).forEach(name -> publish(name, "1.0.0"));
        registry.configure(sandbox);
        confine();
        String manifest = "{'name': '%s', 'version': '1.0.0', %s'dependencies': {%s}}\n";
        String range = random.nextBoolean() ? "^" : "";
        Map.of(
                        "package.json",
                        manifest.formatted(
                                "app",
                                random.nextBoolean() ? "'workspaces': ['packages/*'], " : "",
                                "'alpha': '%s1.0.0', 'beta': '%1$s1.0.0', 'young': '%1$s1.0.0'".formatted(range)),
                        "packages/one/package.json",
                        manifest.formatted("one", "", "'gamma': '" + range + "1.0.0', 'frozen': '1.0.0'"),
                        "examples/demo/package.json",
                        manifest.formatted("demo", "'private': true, ", "'renamed': 'npm:alpha@1.0.0'"))
                .forEach((path, text) -> sandbox.write(path, text.replace('\'', '"')));
        sandbox.write("versionx.policy.toml", POLICY)
                .write("versionx.toml", "[mirrors]\njq = \"" + address() + "/1.0.0/jq\"\n")
                .write("packages/one/mise.toml", "[tools]\nnode = \"1.0.0\"\n")
                .write(".nvmrc", "1.0.0\n")
                .write(".npmrc", "@acme:registry=" + address() + "/1.0.0/\n")
                .write("Dockerfile", "FROM node:1.0.0\n")
                .write("README.md", "This is 1.0.0.\n")
                .write(".gitignore", "node_modules/\n")
                .write("../home/.gitconfig", "[user]\nname = Test\nemail = test@example.invalid\n")
                .write("../plugin/bin/list-all", "#!/bin/sh\necho 1.0.0\n");
        if (locked) {
            sandbox.run("npm", "install", "--package-lock-only");
            TRANSITIVE.stream().filter(name -> random.nextInt(3) > 0).forEach(name -> publish(name, "1.1.0"));
        }
        PACKAGES.forEach(name -> List.of("1.1.0", "2.0.0").forEach(version -> publish(name, version)));
        sandbox.commit();
    }

    private void publish(String name, String version) {
        String needs = version.equals("2.0.0") ? "'evil': '1'" : "'deep': '1', 'fresh': '1', 'plain': '1'";
        registry.publish(
                name,
                version,
                name.equals("beta") ? ("{'dependencies': {" + needs + "}}").replace('\'', '"') : "{}",
                name.matches("young|fresh") && !version.equals("1.0.0") ? Instant.now() : Instant.EPOCH);
    }

    private void confine() {
        Map<String, String> env = sandbox.env();
        List.of("http_proxy", "https_proxy", "PIP_INDEX_URL", "GOPROXY", "VERSIONX_OSV_URL")
                .forEach(name -> env.put(name, elsewhere.url()));
        env.put("no_proxy", "127.0.0.1");
        env.put("GIT_ALLOW_PROTOCOL", "file");
        env.put("VERSIONX_DISABLE_DEFAULT_SHORTHANDS", "true");
    }

    /** The only address that arguments may name. */
    String address() {
        return elsewhere.url();
    }

    @Override
    public void close() {
        registry.close();
        mirror.close();
        elsewhere.close();
    }
}
