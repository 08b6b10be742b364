package dev.versionx.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.conformance.Distribution;
import dev.versionx.conformance.Distribution.Result;
import dev.versionx.conformance.Distribution.Running;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Page;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The checkout's own {@code ./versionx}, in a clone of the sources, with the real Maven. */
class CheckoutIT {
    private static final String BUILDING = "versionx: building";

    private Sandbox sandbox;
    private Distribution shell;

    @Test
    void itInstallsFromAGitAddressAndBuildsOnlyOnFirstUseAndWhenSourcesChange(@TempDir Path temporary)
            throws IOException {
        sandbox = new Sandbox(temporary).needs("mvn").needs("flock").write("package.json", "{}\n");
        shell = new Distribution(sandbox);
        String plan = shell.run("init", "--plan", "--ttl", "1h").ok().stdout();
        // Maven needs this machine's own settings to find its plugins.
        Map<String, String> own = Map.copyOf(sandbox.env());
        sandbox.env().putAll(System.getenv());
        sandbox.env().putAll(own);
        sandbox.env().keySet().removeIf(name -> name.matches("(XDG|VERSIONX)_.*|MAVEN_(CMD_LINE_ARGS|PROJECTBASEDIR)"));
        sandbox.env().put("CHECKOUT", Checkout.top().toString());
        shell.shell("""
                mkdir ~/origin "$HOME/a clone" && ln -s "a clone/versionx/versionx" ~/link &&
                (cd "$CHECKOUT" && tar -c versionx pom.xml .gitignore .gitattributes .mvn */pom.xml */src/main) | tar -x -C ~/origin &&
                cd ~/origin && git init -q && git add -A && git -c user.name=a -c user.email=a@example.invalid commit -qm all
                """).ok();
        sandbox.env().put("URL", "file://" + sandbox.home().resolve("origin"));
        String install = Page.at("docs/guides/install.md").commands().get(0);
        // The second command starts once the documented one has cloned and begun to build.
        String second = "until [ -d ~/'a clone'/versionx/.build ]; do sleep 0.1; done; exec ~/link apply -";

        try (Running waiting = new Running(shell.program("bash", "-c", second));
                Running other = new Running(shell.program(
                        "bash", "-c", "cd ~/'a clone' && " + install + " || { mkdir -p versionx/.build; exit 1; }"))) {
            // More than a pipe holds: the build must leave it unread, and the program is running once it is taken.
            waiting.process().getOutputStream().write((plan + " ".repeat(1 << 20)).getBytes(StandardCharsets.UTF_8));
            Result installed = other.finish().ok();
            Result version = shell.shell("~/.local/bin/versionx version").ok();
            assertThat(version.stdout()).matches("versionx \\S+\n");
            assertThat(start("version").finish()).isEqualTo(new Result(0, version.stdout(), ""));

            String source =
                    "../home/a clone/versionx/tools/src/main/java/dev/versionx/tools/config/ConfigOperations.java";
            sandbox.write(source, sandbox.read(source).replace("Create versionx.toml.", "A changed source."));
            Result rebuilt = start("--help").finish().ok();
            assertThat(rebuilt.stderr()).contains(BUILDING);
            assertThat(rebuilt.stdout()).startsWith("Usage:").contains("A changed source.");

            Result applied = waiting.finish().ok();
            assertThat(applied.stdout()).startsWith("applied");
            assertThat(applied.stderr() + installed.stderr()).containsOnlyOnce(BUILDING);
        }

        sandbox.write("../home/a clone/versionx/core/src/main/java/Broken.java", "class {");
        Result broken = start("version").finish();
        assertThat(broken.status()).isEqualTo(4);
        assertThat(broken.stdout()).isEmpty();
        assertThat(broken.stderr()).contains("Broken.java", "The build failed");
        assertThat(sandbox.home().resolve("a clone/versionx/core")).isDirectoryNotContaining("glob:**/target");

        try (NpmRegistry registry = new NpmRegistry().publish("left", "1.0.0").publish("left", "1.3.0")) {
            sandbox.env().clear();
            sandbox.env().putAll(own);
            registry.configure(sandbox);
            sandbox.write("package.json", "{\"dependencies\": {\"left\": \"^1.0.0\"}}\n");
            shell.shell("rm -rf ~/'a clone' ~/origin && ~/.local/bin/versionx update")
                    .ok();
            assertThat(sandbox.read("package.json")).contains("^1.3.0");
        }
    }

    private Running start(String... arguments) {
        ProcessBuilder builder = shell.command(arguments);
        builder.command().set(0, sandbox.home().resolve("link").toString());
        return new Running(builder);
    }
}
