package dev.versionx.ecosystem.maven;

import static dev.versionx.ecosystem.maven.MavenRepository.LONG_AGO;
import static dev.versionx.ecosystem.maven.Poms.artifact;
import static dev.versionx.ecosystem.maven.Poms.dependencies;
import static dev.versionx.ecosystem.maven.Poms.mirror;
import static dev.versionx.ecosystem.maven.Poms.tag;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.PlanOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.update.AddRemoveRequest;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Versions that hang on other versions. */
class MavenTiesTest extends MavenFixture {
    private static final String KOTLIN = "org.jetbrains.kotlin.jvm";
    private static final String KSP = "com.google.devtools.ksp";

    private List<String> moves(UpdateOptions options) {
        return core().update(options).steps(Step.SetDependency.class).stream()
                .map(step -> step.name() + " " + step.to())
                .toList();
    }

    @Test
    void aSharedPropertyTakesOnlyASpellingThatEveryArtifactHasAPomFor() {
        central.publish("j:databind", "2.18.0", "2.19.0", "2.19.1", "2.20.0");
        central.publish("j:annotations", "2.18.0", "2.19.0", "2.19.1", "2.20");
        central.server().fail("/j/annotations/2.19.1/annotations-2.19.1.pom", 404);
        pom(
                tag("properties/jackson.version", "2.18.0"),
                dependencies("j:databind:${jackson.version}", "j:annotations:${jackson.version}"),
                artifact("build/pluginManagement/plugins/plugin", "org.eclipse.m2e:lifecycle-mapping:1.0.0"));

        assertThat(update()).containsExactly("pom.xml properties jackson.version 2.19.0");
        assertThat(String.join("\n", heldBack())).contains("j:annotations has no POM for it", "and has no 2.20");
    }

    @Test
    void anArtifactBringsTheOthersOfItsGroupAsFarAsItWasBuiltAgainst() {
        central.publish("j:core", "1.0", "1.1", "1.2");
        central.publish("j:bind", "3.0")
                .release("j:bind", "3.1", LONG_AGO, tag("properties/core", "1.1") + dependencies("j:core:${core}"));
        pom(dependencies("j:bind:3.0", "j:core:1.0"));

        assertThat(moves(LATEST.names("j:bind"))).containsExactly("j:bind 3.1", "j:core 1.1");
    }

    @Test
    void kspAndKotlinMoveTogetherOrNotAtAll() {
        settings(tag("mirrors", mirror("all", "*", central.url())));
        central.publish(KOTLIN + ":" + KOTLIN + ".gradle.plugin", "2.1.10", "2.2.0", "2.2.10");
        central.publish(KSP + ":" + KSP + ".gradle.plugin", "2.1.10-1.0.30", "2.1.10-1.0.31", "2.2.0-2.0.2");
        String ksp = "[plugins]\nksp = '" + KSP + ":2.1.10-1.0.30'\n";
        sandbox.write("settings.gradle", "")
                .write("gradle/libs.versions.toml", ksp + "kotlin = '" + KOTLIN + ":2.1.10'\n");

        assertThat(moves(LATEST)).containsExactlyInAnyOrder("ksp 2.2.0-2.0.2", "kotlin 2.2.0");
        assertThat(moves(LATEST.names("kotlin"))).containsExactlyInAnyOrder("ksp 2.2.0-2.0.2", "kotlin 2.2.0");
        assertThat(moves(LATEST.names("ksp"))).containsExactlyInAnyOrder("ksp 2.2.0-2.0.2", "kotlin 2.2.0");

        sandbox.write("gradle/libs.versions.toml", ksp);
        assertThat(moves(LATEST)).containsExactly("ksp 2.1.10-1.0.31");
    }

    @Test
    void thePlanSaysWhenAnAddedVersionOverridesTheParents() {
        central.release("p:parent", "1.0", LONG_AGO, tag("dependencyManagement", dependencies("c:client:1.5")));
        central.publish("c:client", "1.5", "2.0");
        pom(artifact("parent", "p:parent:1.0"));

        assertThat(core().dependencies(AddRemoveRequest.adding("c:client"), PlanOptions.planOnly())
                        .notes())
                .anyMatch(note -> note.startsWith("c:client 2.0 overrides 1.5, which p:parent manages"));
        assertThat(core().dependencies(AddRemoveRequest.adding("c:client@1.5"), PlanOptions.planOnly())
                        .notes())
                .noneMatch(note -> note.contains("overrides"));
    }

    @Test
    void aParentStopsBeforeAVersionThatGivesAPluginOneThatIsMissing() {
        for (String version : new String[] {"1.0", "1.1", "1.2"}) {
            central.release(
                    "p:parent",
                    version,
                    LONG_AGO,
                    artifact("build/pluginManagement/plugins/plugin", "t:tool:" + version));
        }
        central.publish("t:tool", "1.0", "1.1");
        pom(
                artifact("parent", "p:parent:1.0"),
                tag("build/plugins/plugin", tag("groupId", "t") + tag("artifactId", "tool")));

        assertThat(core().update(LATEST).heldBack())
                .singleElement()
                .satisfies(
                        held -> assertThat(held.detail()).contains("stops at 1.1", "p:parent 1.2 sets t:tool to 1.2"));
    }

    @Test
    void thePlanNamesWhatOverridesTheNewParentOrBomWithAnOlderVersion() {
        central.publish("p:parent", "1.0")
                .release(
                        "p:parent",
                        "2.0",
                        LONG_AGO,
                        tag("properties", tag("yaml", "2.2"), tag("log", "1.0"), tag("java.version", "21"))
                                + tag("dependencyManagement", dependencies("y:yaml:${yaml}", "l:log:${log}")));
        central.publish("b:bom", "1.0")
                .release(
                        "b:bom",
                        "2.0",
                        LONG_AGO,
                        tag("dependencyManagement", dependencies("c:client:${project.version}")));
        central.publish("c:client", "1.5", "2.0");
        pom(
                artifact("parent", "p:parent:1.0"),
                tag("properties", tag("yaml", "2.0"), tag("log", "1.1"), tag("java.version", "17")),
                artifact("dependencyManagement/dependencies/dependency", "b:bom:1.0", tag("scope", "import")),
                dependencies("c:client:1.5"));

        Plan plan = core().update(LATEST.names("p:parent", "b:bom"));

        assertThat(plan.notes())
                .satisfiesExactly(
                        note -> assertThat(note)
                                .contains("p:parent 2.0")
                                .endsWith(": yaml 2.0 in pom.xml (it has 2.2)"),
                        note -> assertThat(note)
                                .contains("b:bom 2.0")
                                .endsWith(": c:client 1.5 in pom.xml (it has 2.0)"),
                        note -> assertThat(note).startsWith("Maven was not run"));
        assertThat(core().update(LATEST).notes()).noneMatch(note -> note.contains("c:client"));
    }
}
