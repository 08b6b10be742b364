package dev.versionx.saga;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.ReleaseOptions;
import dev.versionx.ecosystem.cargo.CrateRegistry;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.FleetStep;
import dev.versionx.plan.FollowUp;
import dev.versionx.plan.Plan;
import dev.versionx.testing.Estate;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Members with real lockfiles, on registries that do not have a release until the test publishes it. */
class FollowUpIT {
    private Estate estate;

    @BeforeEach
    void start(@TempDir Path temporary) {
        estate = new Estate(temporary);
    }

    private Plan followUp(Plan saga) {
        return estate.fleet().followUp(saga.id().abbreviated(), PlanOptions.apply());
    }

    @Test
    void eachNpmLockfileIsResolvedOnceWhatItAwaitsIsPublished() {
        try (NpmRegistry registry = new NpmRegistry()) {
            registry.configure(estate.chain().sandbox().needs("npm"))
                    .publish("lib", "1.0.0")
                    .publish("mid", "1.0.0");
            Stream.of("mid", "app")
                    .forEach(name -> estate.sh(
                            "../" + name, "npm install --package-lock-only; git add -A; git commit -qm 'chore: lock'"));

            Plan saga = estate.fleet().release(ReleaseOptions.apply());

            FollowUp inMid =
                    new FollowUp(List.of("package-lock.json"), List.of(new FollowUp.Awaited("npm", "lib", "1.1.0")));
            assertThat(Plan.fromJson(saga.toJson())
                            .steps(FleetStep.InMember.class)
                            .get(1)
                            .followUp())
                    .isEqualTo(inMid);
            assertThat(estate.fleet().sagas(null).get(0).followUps())
                    .containsOnlyKeys("mid", "app")
                    .containsEntry("mid", inMid);
            assertFails(
                    ErrorCode.CONFIG_INVALID,
                    () -> estate.fleet().release(ReleaseOptions.planOnly()),
                    "lib 1.0.0",
                    "saga follow-up");
            assertFails(ErrorCode.NOT_FOUND, () -> followUp(saga), "mid waits for lib@1.1.0");

            registry.publish("lib", "1.1.0", "{}", Instant.now());
            Plan first = followUp(saga);
            assertThat(first.files()).containsExactly("mid/package-lock.json");
            assertThat(first.notes()).contains("app waits for mid@1.0.1.");
            assertThat(estate.sandbox().read("../mid/package-lock.json")).contains("lib-1.1.0.tgz");

            registry.publish("mid", "1.0.1", "{}", Instant.now());
            assertThat(followUp(saga).files()).containsExactly("app/package-lock.json");
            assertThat(followUp(saga).steps()).isEmpty();
        }
    }

    @Test
    void cratesAreReleasedBesideAPythonPackage() {
        try (CrateRegistry registry = new CrateRegistry()) {
            Sandbox sandbox = estate.sandbox();
            registry.replaceDefault(sandbox);
            registry.publish("base", "1.0.0");
            sandbox.write("../base/Cargo.toml", CrateRegistry.manifest("base", "1.0.0"))
                    .write("../base/src/lib.rs", "")
                    .write(
                            "../user/Cargo.toml",
                            CrateRegistry.manifest("user", "1.0.0") + "[dependencies]\nbase = \"1.0.0\"\n")
                    .write("../user/src/lib.rs", "")
                    .write("../kit/pyproject.toml", "[project]\nname = \"My_Kit\"\nversion = \"1.0.0\"\n")
                    .write(
                            "../job/pyproject.toml",
                            "[project]\nname = \"job\"\nversion = \"1.0.0\"\ndependencies = [\"my-kit>=1.0.0\", \"base>=1.0.0\"]\n");
            estate.sh("../user", "cargo generate-lockfile");
            Stream.of("base", "user", "kit", "job")
                    .forEach(name -> estate.publish("../" + name, name, "git tag v1.0.0"));
            estate.feature("../base");
            estate.feature("../kit");

            Plan saga = estate.virtual("job", "user", "base", "kit").fleet().release(ReleaseOptions.apply());

            assertThat(saga.steps(FleetStep.InMember.class))
                    .map(FleetStep.InMember::member)
                    .containsExactly("kit", "job", "base", "user");
            assertThat(estate.sh(estate.address("job"), "git show v1.0.1:pyproject.toml"))
                    .contains("my-kit>=1.1.0", "base>=1.0.0");
            assertThat(estate.sh(estate.address("user"), "git show v1.0.1:Cargo.toml"))
                    .contains("base = \"1.1.0\"");
            assertFails(ErrorCode.NOT_FOUND, () -> followUp(saga), "user waits for base@1.1.0");
            registry.publish("base", "1.1.0");
            assertThat(followUp(saga).files()).containsExactly("user/Cargo.lock");
            assertThat(estate.sh("../user", "cargo tree --locked")).contains("user v1.0.1", "base v1.1.0");
        }
    }

    @Test
    void aGoModuleFollowsItsSibling() {
        estate.sandbox()
                .write("../base/go.mod", "module example.invalid/base\n\ngo 1.19\n")
                .write(
                        "../user/go.mod",
                        "module example.invalid/user\n\ngo 1.19\n\nrequire example.invalid/base v1.0.0\n")
                .write("../user/go.sum", "");
        Stream.of("base", "user").forEach(name -> estate.publish("../" + name, name, "git tag v1.0.0"));
        estate.feature("../base");

        estate.virtual("user", "base").fleet().release(ReleaseOptions.apply());

        assertThat(estate.sh(estate.address("base"), "git describe main")).isEqualTo("v1.1.0");
        assertThat(estate.sh(estate.address("user"), "git show v1.0.1:go.mod")).contains("example.invalid/base v1.1.0");
        assertThat(estate.fleet().sagas(null).get(0).followUps().get("user").lockfiles())
                .contains("go.sum");
    }
}
