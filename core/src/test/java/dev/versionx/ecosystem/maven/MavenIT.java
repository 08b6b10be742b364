package dev.versionx.ecosystem.maven;

import static dev.versionx.ecosystem.maven.MavenFixture.LATEST;
import static dev.versionx.ecosystem.maven.MavenRepository.LONG_AGO;
import static dev.versionx.ecosystem.maven.Poms.artifact;
import static dev.versionx.ecosystem.maven.Poms.dependencies;
import static dev.versionx.ecosystem.maven.Poms.mirror;
import static dev.versionx.ecosystem.maven.Poms.project;
import static dev.versionx.ecosystem.maven.Poms.repository;
import static dev.versionx.ecosystem.maven.Poms.tag;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Command;
import dev.versionx.plan.Step;
import dev.versionx.testing.Sandbox;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real Maven, with a fresh local repository. Its one plugin comes from that of the running build. */
class MavenIT {
    private static final Pattern RESOLVED = Pattern.compile("(?m)^\\[DEBUG] +(sample:\\w+):jar:([\\d.]+):compile");

    @AutoClose
    private final MavenRepository company = new MavenRepository();

    private Sandbox sandbox;

    @BeforeEach
    void setUpMaven(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary).needs("mvn");
        sandbox.env().put("JAVA_HOME", System.getProperty("java.home"));
        sandbox.env().put("MAVEN_SKIP_RC", "true");
        sandbox.env().put("MAVEN_OPTS", "-XX:TieredStopAtLevel=1 -Duser.home=" + sandbox.home());
        // Failsafe sets the property, and an IDE does not.
        String usual = System.getProperty("user.home") + "/.m2/repository";
        String running =
                Path.of(System.getProperty("localRepository", usual)).toUri().toString();
        sandbox.write(
                "../home/.m2/settings.xml",
                tag("settings/mirrors", mirror("inside", "company", company.url()), mirror("running", "*", running)));
        company.publish("sample:leaf", "1.0", "2.0", "3.0")
                .release("sample:lib", "1.0", LONG_AGO, dependencies("sample:leaf:1.0"))
                .release("sample:lib", "1.1", LONG_AGO, dependencies("sample:leaf:2.0"));
    }

    private Core core() {
        return Core.open(sandbox.context());
    }

    /** Nothing is served at its own address, so only the mirror leads to the artifacts. */
    private String repositories() {
        return tag("repositories", repository("company", company.url() + "/moved"));
    }

    /** The class path that Maven works out for the compiler plugin, which this build has fetched for itself. */
    private List<String> resolved() {
        PomParentChain ours = new Reactor(
                        new FileSnapshot(Path.of("..").toAbsolutePath().normalize()), "pom.xml", Map.of())
                .lineages()
                .get(0);
        String compiler = ours.pom().declarations().stream()
                .filter(declaration -> declaration.name().endsWith(":maven-compiler-plugin"))
                .flatMap(declaration -> declaration.version().stream()
                        .map(version -> declaration.name() + ":" + ours.expand(version.text(), "")))
                .findFirst()
                .orElseThrow();
        return RESOLVED.matcher(sandbox.run("mvn", "--batch-mode", "--lax-checksums", "-X", compiler + ":compile"))
                .results()
                .map(found -> found.group(1) + ":" + found.group(2))
                .toList();
    }

    @Test
    void mavenResolvesWhatAnUpdateMovedAndAfterAnUndoWhatItDidBefore() {
        company.publish("sample:managed", "1.0", "1.5").publish("sample:inherited", "1.0", "1.7");
        Map.of("1", "1.0", "2", "1.5")
                .forEach((bom, managed) -> company.release(
                        "sample:bom",
                        bom,
                        LONG_AGO,
                        tag("packaging", "pom")
                                + tag("dependencyManagement", dependencies("sample:managed:" + managed))));
        Map.of("1", "1.0", "2", "1.7")
                .forEach((parent, inherited) -> company.release(
                        "sample:parent",
                        parent,
                        LONG_AGO,
                        tag("packaging", "pom")
                                + tag("dependencyManagement", dependencies("sample:inherited:" + inherited))));
        String top = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<!-- Zoë: 1.0 -->\n"
                + project(
                        "my:top:7",
                        artifact("parent", "sample:parent:1"),
                        tag("packaging", "pom"),
                        tag("modules/module", "app"),
                        tag("properties/lib.version", "\t1.0"),
                        tag(
                                "dependencyManagement/dependencies",
                                artifact("dependency", "sample:bom:1", tag("type", "pom"), tag("scope", "import"))),
                        repositories());
        sandbox.write("pom.xml", top.replace("\n", "\r\n").getBytes(StandardCharsets.ISO_8859_1));
        sandbox.write(
                "app/pom.xml",
                project(
                        ":app",
                        artifact("parent", "my:top:7"),
                        dependencies("sample:lib:${lib.version}", "sample:managed", "sample:inherited")));
        Map<String, String> before = sandbox.files();

        core().apply(core().update(LATEST));

        assertThat(sandbox.files().get("pom.xml"))
                .isEqualTo(before.get("pom.xml").replace("\t1.0", "\t1.1").replace(">1<", ">2<"));
        assertThat(resolved())
                .containsExactly("sample:lib:1.1", "sample:leaf:2.0", "sample:managed:1.5", "sample:inherited:1.7");

        core().apply(core().undo());

        assertThat(sandbox.files()).containsAllEntriesOf(before);
        assertThat(resolved())
                .containsExactly("sample:lib:1.0", "sample:leaf:1.0", "sample:managed:1.0", "sample:inherited:1.0");
    }

    @Test
    void theCentralAddressThatIsReadFromMavensJarsIsTheOneThatMavenUses() {
        sandbox.write("../home/.m2/settings.xml", "<settings/>").write("pom.xml", project("my:app:1"));

        String central = new MavenSettings(sandbox.context(), sandbox.root(), MavenConfig.none(sandbox.root()))
                .builtIn(false)
                .get(0)
                .url();

        assertThat(sandbox.run(
                        "mvn",
                        "--batch-mode",
                        "--offline",
                        "-X",
                        "--global-settings",
                        "../home/.m2/settings.xml",
                        "validate"))
                .contains("central (" + central + ",");
    }

    @Test
    void nothingInDotMvnRunsWhilePlanningEvenWhereMavenIsAskedForItsHome() throws IOException {
        Path trace = sandbox.home().resolve("ran");
        Path real = Command.require(sandbox.context(), "mvn", "").program();
        Path shim = sandbox.home().resolve("bin/mvn");
        sandbox.write("../home/bin/mvn", "#!/bin/sh\n: > \"$HOME/asked\"\nexec '" + real + "' \"$@\"\n");
        Files.setPosixFilePermissions(shim, PosixFilePermissions.fromString("rwx------"));
        sandbox.env().compute("PATH", (name, path) -> shim.getParent() + ":" + path);
        sandbox.write("pom.xml", project("my:app:1", repositories(), dependencies("sample:lib:1.0")));
        sandbox.write(".mvn/jvm.config", "-Xlog:gc:file=" + trace);

        assertThat(core().update(LATEST).steps()).hasSize(1);
        assertThat(core().sync(SyncOptions.planOnly()).steps(Step.InstallDependencies.class))
                .hasSize(1);

        assertThat(sandbox.home().resolve("asked")).exists();
        assertThat(trace).doesNotExist();
        sandbox.run("mvn", "--version");
        assertThat(trace).exists();
    }

    @Test
    void planningStartsNeitherMavenWithTheProjectsSettingsNorItsWrapper() {
        Path mark = sandbox.home().resolve("ran");
        sandbox.write(
                        "pom.xml",
                        project(
                                "my:app:1.0",
                                tag("repositories", repository("company", company.url())),
                                dependencies("sample:lib:1.0")))
                .write(".mvn/jvm.config", "-Xlog:gc:file=" + mark)
                .write("mvnw", "#!/bin/sh\ntouch " + mark + "\n")
                // Behind a shim, Maven has to be asked where it lies.
                .write("../home/bin/mvn", "#!/bin/sh\nPATH=${PATH#*:} exec mvn \"$@\"\n")
                .run("chmod", "+x", "mvnw", "../home/bin/mvn");
        sandbox.env().merge("PATH", sandbox.home() + "/bin", (old, first) -> first + ":" + old);
        Core core = Core.open(sandbox.context());

        assertThat(core.update(UpdateOptions.planOnly()).steps()).isNotEmpty();
        assertThat(core.sync(SyncOptions.planOnly()).steps()).isNotEmpty();
        assertThat(mark).doesNotExist();

        sandbox.run("mvn", "--version");
        assertThat(mark).exists();
    }
}
