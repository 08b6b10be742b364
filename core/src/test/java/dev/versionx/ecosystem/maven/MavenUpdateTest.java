package dev.versionx.ecosystem.maven;

import static dev.versionx.ecosystem.maven.Poms.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.versionx.UpdateOptions;
import dev.versionx.ecosystem.WorkspacePackage;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.Problem;
import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.HeldBack;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.workspace.Status;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MavenUpdateTest extends MavenFixture {
    private static final String PARENT = artifact("parent", "my:app:1.0");

    @BeforeEach
    void publish() {
        central.publish("g:a", "1.0", "1.1", "2.0", "3.0-RC1").publish("g:b", "1.0", "1.1");
    }

    private void child(String... body) {
        sandbox.write("child/pom.xml", project(":child", PARENT, String.join("", body)));
    }

    @Test
    void everyPlaceThatNamesAVersionIsUpdated() {
        central.publish("org.apache.maven.plugins:compiler", "1.0", "1.2");
        pom(
                artifact("parent", "g:b:1.0"),
                tag("dependencyManagement/dependencies", artifact("dependency", "g:a:1.0", tag("scope", "import"))),
                dependencies("g:a:1.0", "g:a:1.1", "g:b:[1.0]", "g:managed"),
                tag(
                        "build",
                        artifact("extensions/extension", "g:a:1.0"),
                        artifact("pluginManagement/plugins/plugin", "g:a:1.0"),
                        artifact(
                                "plugins/plugin",
                                ":compiler:1.0",
                                dependencies("g:a:1.0"),
                                artifact(
                                        "executions/execution/configuration/annotationProcessorPaths/path",
                                        "g:a:1.0"))),
                artifact("reporting/plugins/plugin", "g:a:1.0"),
                tag("profiles/profile", tag("id", "ci"), dependencies("g:a:1.0")));
        sandbox.write(".mvn/extensions.xml", artifact("extensions/extension", "g:b:1.0"));

        assertThat(update())
                .containsExactlyInAnyOrder(
                        "pom.xml parent g:b 1.1",
                        "pom.xml dependencyManagement g:a 2.0",
                        "pom.xml dependencies g:a 2.0",
                        "pom.xml dependencies#2 g:a 2.0",
                        "pom.xml dependencies g:b [1.1]",
                        "pom.xml extensions g:a 2.0",
                        "pom.xml pluginManagement g:a 2.0",
                        "pom.xml plugins org.apache.maven.plugins:compiler 1.2",
                        "pom.xml plugins.compiler.dependencies g:a 2.0",
                        "pom.xml plugins.compiler.annotationProcessorPaths g:a 2.0",
                        "pom.xml reporting g:a 2.0",
                        "pom.xml profiles.ci.dependencies g:a 2.0",
                        ".mvn/extensions.xml extensions g:b 1.1");
    }

    @Test
    void aSharedPropertyMovesOnceWhereItIsDefinedToAVersionThatAllItsArtifactsHave() {
        pom(tag("modules/module", "child"), tag("properties/v", "1.0"), dependencies("g:a:${v}"));
        child(tag("properties/alias", "${v}"), dependencies("g:b:${alias}"));

        assertThat(update()).containsExactly("pom.xml properties v 1.1");
    }

    @Test
    void aPropertyThatAChildOrAProfileOverridesMovesThereToo() {
        pom(
                tag("modules/module", "child"),
                tag("properties/v", "1.0"),
                dependencies("g:a:${v}"),
                tag("profiles/profile", tag("id", "old"), tag("properties/v", "1.0")));
        child(tag("properties/v", "1.1"));

        assertThat(update())
                .containsExactlyInAnyOrder(
                        "pom.xml properties v 2.0",
                        "pom.xml profiles.old.properties v 2.0",
                        "child/pom.xml properties v 2.0");
    }

    @Test
    void aParentThatIsNoModuleIsUpdatedOnceForAllItsHeirs() {
        sandbox.write("parent/pom.xml", project("my:base:1", tag("properties/v", "1.0"), dependencies("g:b:1.0")));
        for (String name : List.of("one", "two")) {
            sandbox.write(
                    name + "/pom.xml",
                    project(
                            ":" + name,
                            artifact("parent", "my:base:1", tag("relativePath", "../parent")),
                            dependencies("g:a:${v}")));
        }

        assertThat(update())
                .containsExactlyInAnyOrder("parent/pom.xml properties v 2.0", "parent/pom.xml dependencies g:b 1.1");
        assertThat(core().status().packages()).extracting(Status.Node::name).doesNotHaveDuplicates();
    }

    @Test
    void aPropertyThatSetsSomethingElseIsHeldWithTheReason() {
        sandbox.write(
                "pom.xml",
                project(
                        "my:app:${revision}",
                        tag(
                                "properties",
                                tag("revision", "1.0"),
                                tag("tool", "1.0"),
                                tag("part", "1"),
                                tag("given", "1.0")),
                        dependencies(
                                "g:a:${revision}", "g:a:${tool}", "g:b:${part}.0", "g:a:${given}", "g:a:1<!-- -->.0"),
                        artifact("build/plugins/plugin", "g:p", tag("configuration/binary", "g:c:${tool}:exe"))));
        sandbox.write(".mvn/maven.config", "-Dgiven=1.1\n");

        assertThat(update()).isEmpty();
        assertThat(heldBack())
                .satisfiesExactly(
                        held -> assertThat(held).isEqualTo("revision 2.0: it also sets the project's own version"),
                        held -> assertThat(held).startsWith("tool 2.0: its property also sets <binary> at pom.xml:"),
                        held -> assertThat(held).contains("put together as \"${part}.0\""),
                        held -> assertThat(held).contains("set in .mvn/maven.config"),
                        held -> assertThat(held).contains("breaks up its version"));
    }

    @Test
    void anExternalParentThatGivesTheProjectItsVersionStays() {
        sandbox.write("pom.xml", project(":app", artifact("parent", "g:a:1.0")));

        assertThat(heldBack()).containsExactly("g:a 2.0: it also sets the project's own version");
    }

    @Test
    void whatFollowsTheExternalParentsVersionMovesWithIt() {
        pom(artifact("parent", "g:a:1.0"), dependencies("g:b:${project.parent.version}"));

        assertThat(update()).containsExactly("pom.xml parent g:a 1.1");
    }

    @Test
    void aRangeIsLeftAndWhatLiesAboveItIsHeld() {
        pom(dependencies("g:a:[1.0,2.0)", "g:b:[1.0,)"));

        assertThat(update()).isEmpty();
        assertThat(heldBack()).containsExactly("g:a 2.0: " + MavenVersionRange.LEFT_AS_WRITTEN);
    }

    @Test
    void modulesSnapshotsAndUnknownExpressionsAreNeverLookedUp() {
        pom(
                tag("modules", tag("module", "child"), tag("module", "lib/pom.xml")),
                tag("properties/loop", "${loop}"),
                tag("dependencyManagement", dependencies("my:child:1.0")));
        sandbox.write("lib/pom.xml", project(":lib", PARENT));
        child(dependencies(
                "${project.groupId}:lib:1.0",
                "g:a:1.0-SNAPSHOT",
                "g:b:${project.version}",
                "g:c:${loop}",
                "g:d:LATEST",
                "${nowhere}:e:1.0",
                "..:f:1.0"));
        sandbox.write("child/src/it/broken/pom.xml", "<project>");

        assertThat(update()).isEmpty();
        assertThat(central.server().requests()).isEmpty();
        assertThat(new MavenEcosystem()
                        .open(new FileSnapshot(sandbox.root()), "pom.xml")
                        .orElseThrow()
                        .members())
                .extracting(
                        WorkspacePackage::name,
                        WorkspacePackage::version,
                        WorkspacePackage::localPaths,
                        member -> member.leftAlone().size())
                .containsExactly(
                        tuple("my:app", "1.0", List.of(), 0),
                        tuple("my:child", "1.0", List.of(".", "lib"), 6),
                        tuple("my:lib", "1.0", List.of("."), 0));
    }

    @Test
    void aBrokenOrMissingModuleStopsAnUpdateButNotStatus() {
        pom(tag("modules", tag("module", "child"), tag("module", "gone")));
        sandbox.write("child/pom.xml", "<project>\n<a>\n</project>");

        assertFails(ErrorCode.CONFIG_INVALID, "child/pom.xml:3:1");
        assertThat(core().status().packages()).hasSize(1);
        assertThat(core().status().problems())
                .extracting(Problem::message)
                .anyMatch(text -> text.contains("\"gone\" has no POM"));
    }

    @Test
    void parentsThatFormACycleAreAnError() {
        pom(tag("modules/module", "child"), artifact("parent", "my:child:1.0", tag("relativePath", "child")));
        sandbox.write("child/pom.xml", project("my:child:1.0", PARENT));

        assertFails(ErrorCode.CONFIG_INVALID, "pom.xml:", "cycle");
    }

    @Test
    void variantsRelicsAndRelocationsArePassedOver() {
        central.publish("g:guava", "31.0-android", "32.0-android", "33.0-jre")
                .publish("g:io", "2.0", "2.1", "20030203.000550")
                .release(
                        "g:b",
                        "1.2",
                        MavenRepository.LONG_AGO,
                        tag("distributionManagement/relocation/groupId", "new"));
        pom(dependencies("g:guava:31.0-android", "g:io:2.0", "g:b:1.0"));

        assertThat(wanted()).containsExactly("32.0-android", "2.1", "1.1");
        assertThat(heldBack()).singleElement().asString().contains("relocated to new:b");
    }

    @Test
    void aPrereleaseMovesOnToTheNextOfItsVersion() {
        central.publish("g:a", "3.0-RC2", "4.0-RC1");
        pom(dependencies("g:a:3.0-RC1"));

        assertThat(wanted()).containsExactly("3.0-RC2");
    }

    @Test
    void theMinimumAgeGoesByThePomsDateAndThePlanSaysWhereItDoesNotReach() {
        central.release("g:a", "1.2", MavenRepository.LONG_AGO, tag("scm/url", "https://example.invalid/a"))
                .release("g:a", "1.3", Instant.now(), "")
                .release("g:b", "1.2", null, "");
        pom(dependencies("g:a:1.0", "g:b:1.0"));

        Plan plan = core().update(UpdateOptions.planOnly());

        assertThat(plan.steps(Step.SetDependency.class))
                .extracting(Step.SetDependency::to, step -> step.move().link())
                .containsExactly(tuple("1.2", "https://example.invalid/a"), tuple("1.2", null));
        assertThat(plan.heldBack())
                .extracting(HeldBack::available, HeldBack::reason)
                .contains(tuple("1.3", HeldBack.Reason.MIN_AGE));
        assertThat(String.join("\n", plan.notes()))
                .contains("age unchecked: g:b", "does not reach transitive dependencies");
    }

    @Test
    void aPluginMustRunOnTheOldestMavenThatTheProjectUses() {
        central.release("g:b", "1.2", MavenRepository.LONG_AGO, tag("prerequisites/maven", "3.8.1"))
                .release(
                        "g:b",
                        "1.3",
                        MavenRepository.LONG_AGO,
                        tag("prerequisites/maven", "${m}") + tag("properties/m", "3.9.6"));
        String plugin = artifact("plugin", "g:b:1.0");
        pom(tag("build/plugins", plugin));
        assertThat(heldBack()).containsExactly("g:b 1.3: needs Maven 3.9.6, and this machine has 3.9.0");

        sandbox.write(
                ".mvn/wrapper/maven-wrapper.properties",
                "distributionUrl=" + central.url() + "/apache-maven-3.9.9-bin.zip");
        assertThat(wanted()).containsExactly("1.3");

        pom(tag(
                "build/plugins",
                plugin,
                artifact("plugin", ":enforcer", tag("configuration/rules/requireMavenVersion/version", "[3.6,)"))));
        assertThat(wanted()).containsExactly("1.1");
    }

    @Test
    void aPluginMayNeedAsNewAMavenAsItsCurrentVersionDoes() {
        central.release("g:p", "1.0", MavenRepository.LONG_AGO, tag("prerequisites/maven", "3.6.3"))
                .release("g:p", "1.1", MavenRepository.LONG_AGO, tag("prerequisites/maven", "3.6.3"))
                .release("g:p", "1.2", MavenRepository.LONG_AGO, tag("prerequisites/maven", "3.8.1"));
        pom(tag("prerequisites/maven", "3.3.1"), artifact("build/plugins/plugin", "g:p:1.0"));

        assertThat(wanted()).containsExactly("1.1");
    }

    @Test
    void aReleaseTakesItsPrerequisiteFromAnyParentAndItsLinkOnlyFromOneOfItsOwnVersion() {
        central.release(
                        "g:top",
                        "9",
                        MavenRepository.LONG_AGO,
                        tag("properties/m", "4.0.0") + tag("url", "https://example.invalid/top"))
                .release("g:all", "1.2", MavenRepository.LONG_AGO, tag("scm/url", "https://example.invalid/all"))
                .release("g:a", "2.1", MavenRepository.LONG_AGO, artifact("parent", "g:top:9"))
                .release("g:b", "1.2", MavenRepository.LONG_AGO, artifact("parent", "g:all:1.2"))
                .release(
                        "g:b",
                        "1.3",
                        MavenRepository.LONG_AGO,
                        artifact("parent", "g:top:9") + tag("prerequisites/maven", "${m}"));
        pom(dependencies("g:a:1.0"), artifact("build/plugins/plugin", "g:b:1.0"));

        assertThat(core().update(LATEST).steps(Step.SetDependency.class))
                .extracting(Step.SetDependency::to, step -> step.move().link())
                .containsExactlyInAnyOrder(tuple("2.1", null), tuple("1.2", "https://example.invalid/all"));
    }

    @Test
    void aLinkLosesTheModuleNamesThatMavenAppendsToARepository() {
        central.release("g:a", "2.1", MavenRepository.LONG_AGO, tag("scm/url", "https://github.com/o/r/parent/a"))
                .release("g:b", "2.1", MavenRepository.LONG_AGO, tag("scm/url", "https://github.com/o/s/tree/main/b"));
        pom(dependencies("g:a:1.0", "g:b:1.0"));

        assertThat(core().update(LATEST).steps(Step.SetDependency.class))
                .map(step -> step.move().link())
                .containsExactly("https://github.com/o/r", "https://github.com/o/s/tree/main/b");
    }

    @Test
    void aCauseThatLookUpsShareIsGivenOnceThoughPropertiesNameThem() {
        central.server().fail(MavenRepository.metadata("g:a"), 400);
        central.server().fail(MavenRepository.metadata("g:b"), 400);
        pom(tag("properties", tag("one", "1.0") + tag("two", "1.0")), dependencies("g:a:${one}", "g:b:${two}"));

        assertThatThrownBy(this::update)
                .hasMessageContaining("2 packages: one, two")
                .message()
                .containsOnlyOnce(" 400");
    }

    @Test
    void anArtifactThatIsPublishedWithoutAListingIsNamedAndStopsNothing() {
        central.server().fail(MavenRepository.metadata("g:b"), 404);
        pom(dependencies("g:a:1.0", "g:b:1.0"));

        assertThat(update()).containsExactly("pom.xml dependencies g:a 2.0");
        assertThat(core().outdated(LATEST).notes())
                .singleElement()
                .asString()
                .startsWith("Not checked")
                .endsWith(": g:b");
    }
}
