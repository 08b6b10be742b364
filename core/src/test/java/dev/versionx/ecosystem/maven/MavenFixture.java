package dev.versionx.ecosystem.maven;

import static dev.versionx.ecosystem.maven.Poms.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Sandbox;
import dev.versionx.update.Outdated;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A sandbox whose only Maven is a laid-out home, with a super POM that names a loopback repository. */
abstract class MavenFixture {
    static final UpdateOptions LATEST =
            UpdateOptions.planOnly().to(Target.LATEST).minAge(Duration.ZERO);

    @AutoClose
    final MavenRepository central = new MavenRepository();

    @AutoClose
    final MavenRepository company = new MavenRepository();

    Sandbox sandbox;

    @BeforeEach
    void layOutMaven(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary);
        String superPom = tag(
                "project",
                tag("repositories", repository("central", central.url())),
                tag("pluginRepositories", repository("central", central.url())));
        sandbox.write(
                "../home/maven/lib/maven-model-builder-3.9.0.jar",
                MavenRepository.jar(Map.of(
                        "org/apache/maven/model/pom-4.0.0.xml",
                        superPom.getBytes(StandardCharsets.UTF_8),
                        "META-INF/maven/org.apache.maven/maven-model-builder/pom.properties",
                        "version=3.9.0\n".getBytes(StandardCharsets.UTF_8))));
        sandbox.env().put("MAVEN_HOME", sandbox.home().resolve("maven").toString());
        sandbox.env().put("PATH", sandbox.home().resolve("bin").toString());
    }

    Core core() {
        return Core.open(sandbox.context());
    }

    void pom(String... body) {
        sandbox.write("pom.xml", project("my:app:1.0", body));
    }

    void settings(String... body) {
        sandbox.write("../home/.m2/settings.xml", tag("settings", body));
    }

    /** The steps of an update to the latest versions, each as "manifest section name to". It is applied, and undone. */
    List<String> update() {
        Map<String, String> before = sandbox.files();
        Plan plan = core().update(LATEST);
        if (!plan.steps().isEmpty()) {
            core().apply(plan);
            assertThat(core().update(LATEST).steps()).isEmpty();
            core().apply(core().undo());
        }
        assertThat(sandbox.files()).isEqualTo(before);
        return plan.steps(Step.SetDependency.class).stream()
                .map(step -> String.join(" ", step.manifest(), step.section(), step.name(), step.to()))
                .toList();
    }

    List<String> wanted() {
        return core().outdated(LATEST).dependencies().stream()
                .map(Outdated.Row::wanted)
                .toList();
    }

    List<String> heldBack() {
        return core().outdated(LATEST).heldBack().stream()
                .map(held -> held.name() + " " + held.available() + ": " + held.detail())
                .toList();
    }

    void assertFails(ErrorCode code, String... words) {
        VersionxException failure = catchThrowableOfType(VersionxException.class, () -> core().update(LATEST));
        assertThat(failure).hasMessageContainingAll(words);
        assertThat(failure.code()).isEqualTo(code);
    }

    /** Puts a shell script on PATH. */
    void program(String name, String script) throws IOException {
        sandbox.write("../home/bin/" + name, "#!/bin/sh\n" + script);
        Files.setPosixFilePermissions(
                sandbox.home().resolve("bin").resolve(name), PosixFilePermissions.fromString("rwx------"));
    }
}
