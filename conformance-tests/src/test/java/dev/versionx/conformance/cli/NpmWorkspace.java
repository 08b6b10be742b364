package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;

/** A committed npm workspace of three manifests and a lockfile, each of which an update changes. */
final class NpmWorkspace implements AutoCloseable {
    final NpmRegistry registry = new NpmRegistry();
    final Sandbox sandbox;
    final Distribution versionx;
    final Map<String, String> original;

    NpmWorkspace(Path temporary) {
        sandbox = new Sandbox(temporary).needs("npm").needs("git");
        versionx = Distribution.warm(sandbox);
        registry.configure(sandbox)
                .publish("left", "1.0.0")
                .publish("right", "2.0.0")
                .publish("deep", "3.0.0");
        sandbox.write(".gitignore", "node_modules/\n")
                .write("package.json", """
                        {"name": "top", "workspaces": ["packages/*"], "devDependencies": {"left": "^1.0.0"}}
                        """)
                .write("packages/a/package.json", """
                        {"name": "a", "version": "1.0.0", "dependencies": {"left": "^1.0.0"}}
                        """)
                .write("packages/b/package.json", """
                        {"name": "b", "version": "1.0.0", "dependencies": {"right": "~2.0.0"}}
                        """);
        sandbox.run("npm", "install", "--package-lock-only");
        original = sandbox.commit().files();
        registry.publish("left", "1.3.0", "{\"dependencies\": {\"deep\": \"^3.0.0\"}}")
                .publish("right", "2.0.5");
    }

    /** Saves a plan outside the project, and gives its path. */
    String savePlan(String name, String... command) {
        String[] words = Stream.concat(Arrays.stream(command), Stream.of("--plan", "--ttl", "1h"))
                .toArray(String[]::new);
        String file = sandbox.home().resolve(name).toString();
        sandbox.write(file, versionx.run(words).ok().stdout());
        return file;
    }

    void assertUpdated() {
        assertThat(sandbox.read("packages/a/package.json")).contains("\"left\": \"^1.3.0\"");
        assertThat(sandbox.read("packages/b/package.json")).contains("\"right\": \"~2.0.5\"");
        assertThat(sandbox.read("package-lock.json")).contains("node_modules/deep");
    }

    void assertUnchanged() {
        assertThat(sandbox.files()).isEqualTo(original);
    }

    @Override
    public void close() {
        registry.close();
    }
}
