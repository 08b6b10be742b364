package dev.versionx.conformance.policy;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.Map;

/** An npm project with no lockfile, whose one dependency has a new major version. */
final class GovernedProject implements AutoCloseable {
    static final String MANIFEST = "{\"dependencies\": {\"a\": \"^1.0.0\"}}";
    static final String NO_MAJORS = "kind='max_bump';level='minor'";
    static final Map<String, String> LATEST = Map.of("to", "latest", "ttl", "1h");

    final NpmRegistry registry = new NpmRegistry().publish("a", "1.0.0").publish("a", "2.0.0");
    final Sandbox sandbox;
    final Distribution versionx;

    GovernedProject(Path temporary) {
        sandbox = new Sandbox(temporary)
                .needs("npm")
                .write("package.json", MANIFEST)
                .commit();
        registry.configure(sandbox);
        versionx = Distribution.warm(sandbox);
    }

    /** Semicolons stand for line ends. */
    static String rule(String id, String action, String body) {
        return "[[rule]]\nid='" + id + "'\naction='" + action + "'\n" + body.replace(';', '\n') + "\n";
    }

    /** Makes it the package app at 1.0.0, which its user can commit. */
    void releasable() {
        sandbox.write("../home/.gitconfig", "[user]\nname = Test\nemail = test@example.invalid\n")
                .write("package.json", "{\"name\": \"app\", \"version\": \"1.0.0\"}")
                .commit();
    }

    GovernedProject policy(String text) {
        sandbox.write("versionx.policy.toml", text);
        return this;
    }

    @Override
    public void close() {
        registry.close();
    }
}
