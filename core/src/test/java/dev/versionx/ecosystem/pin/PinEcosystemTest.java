package dev.versionx.ecosystem.pin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Checkout;
import dev.versionx.testing.Loopback;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.TextFile;
import dev.versionx.update.Outdated;
import dev.versionx.workspace.Status;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

public class PinEcosystemTest {
    private static final TextFile FILE = TextFile.of("a.yml", "- tool:lint@1.0.0#aa\n- tool:lint@1.0.0#aa\n");

    /** Adds the line to the list of ecosystems, as a contributor would, and runs the program that results. */
    @Test
    void aKindOfPinIsOneClassAndOneLine(@TempDir Path build, @TempDir Path temporary) throws Exception {
        String list = "ALL = List.of(";
        String source =
                Files.readString(Checkout.top().resolve("core/src/main/java/dev/versionx/workspace/Ecosystems.java"));
        Path edited = Files.writeString(
                build.resolve("Ecosystems.java"),
                source.replace(list, list + ToolPins.class.getName() + ".ECOSYSTEM, "));
        String classPath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                classPath,
                                "-d",
                                build.toString(),
                                edited.toString()))
                .isZero();

        List<URL> urls = new ArrayList<>(List.of(build.toUri().toURL()));
        for (String entry : classPath.split(File.pathSeparator, -1)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        // The libraries are shared, since a native one can be loaded only once.
        ClassLoader libraries = new ClassLoader(getClass().getClassLoader()) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (name.startsWith("dev.versionx.")) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name, resolve);
            }
        };
        try (URLClassLoader program = new URLClassLoader(urls.toArray(URL[]::new), libraries)) {
            program.loadClass(getClass().getName())
                    .getMethod("updateAndUndo", Path.class)
                    .invoke(null, temporary);
        }
    }

    public static void updateAndUndo(Path temporary) {
        try (NpmRegistry npm = new NpmRegistry();
                Loopback tools = new Loopback()) {
            Sandbox sandbox = new Sandbox(temporary);
            npm.publish("lint", "1.0.0").publish("lint", "1.5.0").configure(sandbox);
            tools.serve("/lint", "text/plain", "1.0.0 aa\n1.1.0 bb\n2.0.0 cc");
            tools.serve("/moved", "text/plain", "1.0.0 new");
            tools.serve("/bare", "text/plain", "1.0.0 aa\n1.1.0");
            sandbox.env().put("TOOLS_URL", tools.url());
            String manifest = "{\"name\": \"app\", \"dependencies\": {\"lint\": \"^%s\"}, \"x\": \"tool:lint@%s\"}\n";
            String workflow = "- tool:lint@%s\r\n- tool:moved@1.0.0#%s\r\n- tool:bare@1.0.0#aa\r\n- tool:other@$V\r\n";
            sandbox.write("package.json", manifest.formatted("1.0.0", "1.0.0#aa"))
                    .write(".github/workflows/ci.yml", workflow.formatted("1.0.0", "old"));
            Map<String, String> before = sandbox.files();
            Core core = Core.open(sandbox.context());

            assertThat(core.status().packages())
                    .extracting(
                            Status.Node::ecosystem,
                            Status.Node::manifest,
                            Status.Node::dependencies,
                            Status.Node::leftAlone)
                    .containsExactlyInAnyOrder(
                            tuple("npm", "package.json", 1, List.of()),
                            tuple("tools", "package.json", 1, List.of()),
                            tuple("tools", ".github/workflows/ci.yml", 3, List.of("other")));
            assertThat(core.outdated(UpdateOptions.planOnly()).dependencies())
                    .filteredOn(row -> row.manifest().equals("package.json"))
                    .extracting(Outdated.Row::ecosystem, Outdated.Row::wanted, Outdated.Row::latest)
                    .containsExactlyInAnyOrder(tuple("npm", "1.5.0", "1.5.0"), tuple("tools", "1.1.0", "2.0.0"));

            Plan plan = core.update(UpdateOptions.planOnly());
            assertThat(plan.heldBack())
                    .extracting(HeldBack::name, HeldBack::reason)
                    .contains(tuple("lint", HeldBack.Reason.MAJOR), tuple("bare", HeldBack.Reason.RANGE));
            assertThat(sandbox.files()).isEqualTo(before);

            core.apply(plan);
            assertThat(sandbox.read("package.json")).isEqualTo(manifest.formatted("1.5.0", "1.1.0#bb"));
            assertThat(sandbox.read(".github/workflows/ci.yml")).isEqualTo(workflow.formatted("1.1.0", "new"));

            core.apply(core.undo());
            assertThat(sandbox.files()).isEqualTo(before);
        }
    }

    @Test
    void aStepMovesOneOfTwoEqualPins() {
        assertThat(edit("tools[2]", "1.1.0#bb")).contains("- tool:lint@1.0.0#aa\n- tool:lint@1.1.0#bb\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.1.0", "latest#bb", "1.1.0#$(x)", "1.1.0#bb\nrun: x", "1.1.0#bb tool:more@1.0.0"})
    void aStepChangesOnlyTheVersionAndTheDigest(String to) {
        assertThat(edit("tools", to)).isEmpty();
    }

    private static Optional<String> edit(String section, String to) {
        return ToolPins.ECOSYSTEM.edit(FILE, Step.SetDependency.of(FILE.name(), section, "lint", "1.0.0#aa", to, null));
    }
}
