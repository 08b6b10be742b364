package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The checkout's own {@code ./versionx}, in a copy of the sources, with the real Maven. */
class CheckoutIT {
    private static final String BUILDING = "versionx: building";

    private Sandbox sandbox;
    private Distribution shell;

    @Test
    void itBuildsOnFirstUseAndWhenSourcesChangeAndOnlyThen(@TempDir Path temporary) throws IOException {
        sandbox = new Sandbox(temporary).needs("mvn").needs("flock").write("package.json", "{}\n");
        shell = new Distribution(sandbox);
        String plan = shell.run("init", "--plan", "--ttl", "1h").ok().stdout();
        // Maven needs this machine's own settings to find its plugins.
        Map<String, String> own = Map.copyOf(sandbox.env());
        sandbox.env().putAll(System.getenv());
        sandbox.env().putAll(own);
        sandbox.env().keySet().removeIf(name -> name.matches("(XDG|VERSIONX)_.*|MAVEN_(CMD_LINE_ARGS|PROJECTBASEDIR)"));
        sandbox.env().put("CHECKOUT", Distribution.checkout().toString());
        shell.shell("""
                mkdir "$HOME/a clone" && ln -s "a clone/versionx" ~/link &&
                (cd "$CHECKOUT" && tar -c versionx pom.xml .mvn */pom.xml */src/main) | tar -x -C "$HOME/a clone"
                """).ok();

        try (Running waiting = start("apply", "-");
                Running other = start("version")) {
            // More than a pipe holds: the build must leave it unread, and the program is running once it is taken.
            waiting.process().getOutputStream().write((plan + " ".repeat(1 << 20)).getBytes(StandardCharsets.UTF_8));
            Result version = other.finish().ok();
            assertThat(version.stdout()).matches("versionx \\S+\n");
            assertThat(start("version").finish()).isEqualTo(new Result(0, version.stdout(), ""));

            String verbs = "../home/a clone/cli/src/main/java/dev/versionx/cli/Verbs.java";
            sandbox.write(verbs, sandbox.read(verbs).replace("Create versionx.toml.", "A changed source."));
            Result rebuilt = start("--help").finish().ok();
            assertThat(rebuilt.stderr()).contains(BUILDING);
            assertThat(rebuilt.stdout()).startsWith("Usage:").contains("A changed source.");

            Result applied = waiting.finish().ok();
            assertThat(applied.stdout()).startsWith("applied");
            assertThat(applied.stderr() + version.stderr()).containsOnlyOnce(BUILDING);
        }

        sandbox.write("../home/a clone/core/src/main/java/Broken.java", "class {");
        Result broken = start("version").finish();
        assertThat(broken.status()).isEqualTo(4);
        assertThat(broken.stdout()).isEmpty();
        assertThat(broken.stderr()).contains("Broken.java", "The build failed");
        assertThat(sandbox.home().resolve("a clone/core")).isDirectoryNotContaining("glob:**/target");
    }

    private Running start(String... arguments) {
        ProcessBuilder builder = shell.command(arguments);
        builder.command().set(0, sandbox.home().resolve("link").toString());
        return new Running(builder);
    }
}
