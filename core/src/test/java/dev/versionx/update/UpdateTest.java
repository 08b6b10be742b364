package dev.versionx.update;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.versionx.Core;
import dev.versionx.UpdateOptions;
import dev.versionx.config.Target;
import dev.versionx.error.ErrorCode;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.HeldBack.Reason;
import dev.versionx.plan.Step;
import dev.versionx.testing.NpmRegistry;
import dev.versionx.testing.Sandbox;
import dev.versionx.text.Wording;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The projects here have no lockfile, so no package manager runs. */
class UpdateTest {
    private static final UpdateOptions PLAN = UpdateOptions.planOnly();

    @AutoClose
    private final NpmRegistry registry = new NpmRegistry();

    private Sandbox sandbox;
    private Core core;

    @BeforeEach
    void setUp(@TempDir Path temporary) {
        sandbox = new Sandbox(temporary)
                .withoutPackageManagers()
                .write("package.json", "{\"dependencies\": {\"a\": \"^1.0.0\", \"b\": \"~1.0.0\"}}");
        registry.configure(sandbox);
        Stream.of("1.0.0", "1.0.1", "1.1.0", "2.0.0", "3.0.0-rc.1")
                .forEach(version -> registry.publish("a", version).publish("b", version));
        core = Core.open(sandbox.context());
    }

    private List<String> moves(UpdateOptions options) {
        return core.update(options).steps(Step.SetDependency.class).stream()
                .map(step -> step.name() + " " + step.to())
                .toList();
    }

    private List<String> held(UpdateOptions options) {
        return core.update(options).heldBack().stream()
                .map(held -> held.name() + " " + held.available() + " " + Wording.id(held.reason()))
                .toList();
    }

    @Test
    void goesAsFarAsItIsAskedAndSaysWhatLiesBeyond() {
        assertThat(moves(PLAN)).containsExactly("a ^1.1.0", "b ~1.1.0");
        assertThat(moves(PLAN.to(Target.LATEST))).containsExactly("a ^2.0.0", "b ~2.0.0");
        assertThat(moves(PLAN.to(Target.PATCH).names("a"))).containsExactly("a ^1.0.1");
        assertThat(held(PLAN.to(Target.PATCH).names("a"))).containsExactly("a 2.0.0 major", "a 1.1.0 minor");
    }

    @Test
    void aNameWithAVersionGoesThereAndNoFurther() {
        assertThat(moves(PLAN.names("a@1.0.1", "b@2"))).containsExactly("a ^1.0.1", "b ~2.0.0");
        registry.publish("a", "2.0.0-rc.1");
        assertThat(moves(PLAN.names("a@v2.0.0-rc.1", "b@latest"))).containsExactly("a ^2.0.0-rc.1", "b ~2.0.0");
        assertThat(moves(PLAN.names("a@2").to(Target.PATCH))).isEmpty();
        registry.publish("a", "1.10.0").publish("a", "0.9.0");
        assertThat(moves(PLAN.names("a@1.1"))).containsExactly("a ^1.1.0");
        assertThat(core.update(PLAN.names("a@0.9")).notes())
                .singleElement()
                .asString()
                .contains("never goes down to 0.9.0");
        assertThatThrownBy(() -> core.update(PLAN.names("a@1.5.0")))
                .hasMessage("The registry offers no version 1.5.0 of a");
        sandbox.write("versionx.toml", "[update.limits]\na = '<2'\n");
        assertThat(moves(PLAN.names("a@2.0.0"))).isEmpty();
    }

    @Test
    void passesOverYoungAndDeprecatedVersions() {
        registry.publish("a", "1.2.0", "{\"deprecated\": \"use \\u001b[31m1.1\\\" now\"}")
                .publish("a", "1.3.0", "{}", Instant.now().minusSeconds(3600));
        assertThat(moves(PLAN.names("a"))).containsExactly("a ^1.1.0");
        assertThat(core.update(PLAN.names("a")).heldBack())
                .extracting(HeldBack::reason)
                .containsExactly(Reason.MAJOR, Reason.MIN_AGE, Reason.DEPRECATED);
        assertThat(core.update(PLAN.names("a")).heldBack().get(2).detail()).endsWith("\"use 1.1' now\"");
        assertThat(moves(PLAN.names("a").minAge(Duration.ZERO))).containsExactly("a ^1.3.0");
    }

    @Test
    void outdatedAgreesWithUpdate() {
        assertThat(core.outdated(PLAN).dependencies())
                .extracting(Outdated.Row::name, Outdated.Row::current, Outdated.Row::wanted, Outdated.Row::latest)
                .containsExactly(tuple("a", "1.0.0", "1.1.0", "2.0.0"), tuple("b", "1.0.0", "1.1.0", "2.0.0"));
        assertThat(core.update(UpdateOptions.apply().to(Target.LATEST)).summary())
                .isEqualTo("Update 2 npm dependencies");
        assertThat(core.outdated(PLAN).dependencies()).isEmpty();
        assertThat(core.update(PLAN).steps()).isEmpty();
    }

    @Test
    void anIgnoredPackageIsNotEvenLookedUp() {
        registry.server().fail("/b", 500);
        sandbox.write("versionx.toml", "[update]\nignore = ['b*']");
        assertThat(moves(PLAN)).containsExactly("a ^1.1.0");
        assertThat(held(PLAN)).contains("b null ignored");
    }

    @Test
    void aPackagesLimitHoldsWhateverIsAsked() {
        sandbox.write("versionx.toml", "[update.limits]\na = 'patch'\nb = '<2'");
        assertThat(moves(PLAN.to(Target.LATEST))).containsExactly("a ^1.0.1", "b ~1.1.0");
    }

    @Test
    void aGroupIsSelectedAndWaitsTogether() {
        sandbox.write("versionx.toml", "[update.groups]\npair = ['a', 'b']");
        assertThat(moves(PLAN.names("a"))).isEqualTo(moves(PLAN.names("pair"))).hasSize(2);
        core.update(UpdateOptions.apply());
        registry.publish("a", "1.2.0").publish("b", "1.2.0", "{}", Instant.now());
        assertThat(moves(PLAN)).isEmpty();
        assertThat(held(PLAN)).contains("a 1.2.0 group", "b 1.2.0 min_age");
    }

    @Test
    void aVersionWithNoDateIsTakenAndSaidToBeUnchecked() {
        registry.server()
                .serve(
                        "/a",
                        "application/json",
                        "{\"dist-tags\": {\"latest\": \"1.5.0\"}, \"versions\": {\"1.5.0\": {}}}");
        assertThat(core.update(PLAN).notes()).contains("No publish date, so age unchecked: a");
    }

    @Test
    void aFailingRegistryIsNeverUpToDate() {
        registry.server().fail("/b", 404);
        assertFails(ErrorCode.NETWORK, () -> core.outdated(PLAN), "Cannot look up b");
    }

    @Test
    void aNameOrEcosystemThatIsNotThereIsAnError() {
        assertFails(ErrorCode.NOT_FOUND, () -> core.update(PLAN.names("bb")), "\"bb\"", "Did you mean b?");
        assertFails(ErrorCode.INVALID_ARGUMENT, () -> core.update(PLAN.ecosystem("cobol")), "cobol", "npm");
    }
}
