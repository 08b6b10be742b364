package dev.versionx.runtime;

import static dev.versionx.testing.Failures.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Plugins;
import dev.versionx.error.ErrorCode;
import dev.versionx.host.Context;
import dev.versionx.host.Origin;
import dev.versionx.json.Json;
import dev.versionx.plan.Kind;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.testing.Archive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Adding, pinning, moving and removing plugins. */
class PluginPlanIT extends PluginCase {
    private Plan update(String... words) {
        return plugins().update(List.of(words), false, PlanOptions.apply());
    }

    @Test
    void planningRunsNothingAndTheCommitThatWasPlannedIsTheOneThatLands() {
        script("post-plugin-add", "echo \"$ASDF_PLUGIN_SOURCE_URL\" >> \"$HOME/log\"");
        String planned = commit();

        Plan plan = plugins().install(List.of(URL), false, PlanOptions.planOnly());
        commit();

        assertThat(log()).isEmpty();
        assertThat(plan.steps().get(0).effect()).contains("will run that repository's code");
        assertThat(plan.steps(Step.Task.class).get(0).addresses()).containsExactly(URL);
        core().apply(plan);
        assertThat(commits()).containsExactly(planned);
        assertThat(log()).containsExactly("post-plugin-add", URL);
    }

    @Test
    void anAgentNeedsApprovalToAddAPluginAndToUndoThat() {
        commit();
        Context agent = box.context().withOrigin(new Origin(Origin.Transport.MCP_STDIO, "test"));
        Plan plan = Plugins.open(agent).install(List.of(URL), false, PlanOptions.planOnly());

        assertFails(ErrorCode.APPROVAL_REQUIRED, () -> Core.open(agent).apply(plan), "the plugin demo");
        core().apply(plan);
        assertFails(
                ErrorCode.APPROVAL_REQUIRED, () -> Core.open(agent).undo(null, PlanOptions.apply()), "the plugin demo");
    }

    @Test
    void aMajorVersionFollowsItsStableTagsAndTheLockAndAnUndoFollowTheUpdate() {
        script("post-plugin-update", "echo \"$ASDF_PLUGIN_PREV_REF $ASDF_PLUGIN_POST_REF\" >> \"$HOME/log\"");
        String first = commit("v1.9.0");
        add("demo", URL + "#v1");
        use("demo@2.0.0");
        String locked = box.read("versionx.lock");
        String second = commit("v1.10.0");
        commit("v1.11.0-rc1", "v10.0.0");

        update();

        assertThat(locked).contains(URL, "plugin.ref = \"v1\"", first);
        assertThat(box.read("versionx.lock")).isEqualTo(locked.replace(first, second));
        assertThat(log()).endsWith(first + " " + second);
        assertThat(update().steps()).isEmpty();
        assertFails(ErrorCode.NOT_FOUND, () -> update("demo@v7"), "\"v7\"");

        core().undo(null, PlanOptions.apply());
        assertThat(commits()).containsExactly(first);
        assertThat(box.read("versionx.lock")).isEqualTo(locked);
    }

    @Test
    void anotherMachineGetsTheLockedCommitOnceItsAddressIsTrusted() {
        String locked = commit();
        add(URL);
        use("demo@1.2");
        commit();
        box.env().put("VERSIONX_DATA_DIR", box.home().resolve("other").toString());

        assertFails(ErrorCode.CONFIG_UNTRUSTED, this::install, "the plugin of demo");
        core().trust();
        install();

        assertThat(commits()).containsExactly(locked);
        assertThat(run("demo")).isEqualTo("version 1.2.9");
    }

    @Test
    void anAddressInAProjectsFileNeedsTrustAndABadOneHasItsLine() {
        String tagged = commit("v1.0.0");
        commit();
        box.write("versionx.toml", "[plugins]\ndemo = \"" + URL + "#v1.0.0\"\n[runtimes]\ndemo = \"2\"\n");

        assertFails(ErrorCode.CONFIG_UNTRUSTED, this::install, "plugins.demo");
        core().trust();
        assertThat(planInstall().kind()).isEqualTo(Kind.PLUGIN);
        install();
        assertThat(box.read("versionx.lock")).contains(tagged);

        box.write("versionx.toml", "[plugins]\ndemo = \"--upload-pack=x\"\n");
        assertFails(ErrorCode.CONFIG_INVALID, this::add, "versionx.toml:2", "no address");
    }

    @Test
    void aShortNameIsAddedWhenItsToolIsInstalled() throws IOException {
        commit();
        Files.createSymbolicLink(repository.resolveSibling("asdf-ruby.git"), repository);
        box.write(".ruby-version", "1.20\n");

        install();

        assertThat(run("demo")).isEqualTo("version 1.20.0");
        assertThat(box.read("versionx.lock")).contains("https://github.com/asdf-vm/asdf-ruby.git");
        assertFails(ErrorCode.NOT_FOUND, () -> add("rubby"), "rubby");
    }

    @Test
    void aPluginOverridesTheBuiltInUntilItIsRemovedAndNoLocalPathIsLocked() {
        commit();
        assertThat(Json.pretty(add("nodejs", "file://" + repository)))
                .doesNotContain(box.home().toString());
        assertThat(add("nodejs", "file://" + repository).steps()).isEmpty();
        use("node@2");

        assertThat(run("demo")).isEqualTo("version 2.0.0");
        assertThat(box.read("versionx.lock"))
                .contains("plugin.commit")
                .doesNotContain(box.home().toString());

        plugins().uninstall(List.of("node"), false, PlanOptions.apply());
        assertThat(runtimes().installer("node").level()).isEqualTo(RuntimeInstaller.Level.BUILT_IN);
        assertThat(box.read("versionx.lock")).doesNotContain("plugin");
    }

    @ParameterizedTest
    @ValueSource(strings = {"post-plugin-update", "list-legacy-filenames"})
    void anUpdateWhoseScriptFailsLeavesTheEarlierCommit(String name) {
        String good = commit();
        add(URL);
        script(name, "echo broken >&2; false");
        commit();

        assertFails(ErrorCode.TOOL_FAILED, this::update, name, "broken");

        assertThat(commits()).containsExactly(good);
    }

    @Test
    void editsAndAFailingRemovalScriptNeedForceAndALinksFilesStay() {
        script("pre-plugin-remove", "false");
        commit();
        add(URL);
        box.write(data().resolve("plugins/demo/bin/install").toString(), "edited");
        commit();

        assertFails(ErrorCode.INVALID_ARGUMENT, this::update, "edits");
        assertFails(ErrorCode.INVALID_ARGUMENT, this::link, "already");
        plugins().link(List.of(repository.toString()), true, PlanOptions.apply());
        assertFails(
                ErrorCode.TOOL_FAILED,
                () -> plugins().uninstall(List.of("demo"), false, PlanOptions.apply()),
                "pre-plugin-remove");
        plugins().uninstall(List.of("demo"), true, PlanOptions.apply());
        add(URL);

        assertThat(repository.resolve("bin/install")).exists();
    }

    @Test
    void whatIsNoPluginOrNoAddressIsRefusedWhilePlanning() throws IOException {
        Files.delete(repository.resolve("bin/install"));
        commit();

        assertFails(ErrorCode.INVALID_ARGUMENT, () -> add(URL), "no bin/install");
        assertFails(ErrorCode.GIT, () -> add(URL + "-absent"), "cannot clone");
        assertFails(ErrorCode.INVALID_ARGUMENT, () -> add("demo", "ext::true"), "no address");
        assertFails(
                ErrorCode.INVALID_ARGUMENT,
                () -> add("demo", "https://me:secret@git.example.invalid/x"),
                "credentials");
        assertFails(ErrorCode.INVALID_ARGUMENT, () -> add(".hidden", URL), "name of a plugin");
        assertThat(data().resolve("plugins")).doesNotExist();
    }

    @Test
    void aScaffoldIsADeclarativePluginThatPassesItsTest() {
        Path directory = plugins().scaffold("hello", false);
        plugins().link(List.of(directory.toString()), false, PlanOptions.apply());
        box.env().put("VERSIONX_HELLO_MIRROR", mirror.server().url() + "/hello");
        mirror.serve("/hello/releases.json", "[{\"tag_name\": \"v1.0.0\"}]");
        String name = "hello-1.0.0-linux-amd64.tar.gz";
        mirror.serve(
                "/hello/v1.0.0/checksums.txt",
                mirror.serve(
                                "/hello/v1.0.0/" + name,
                                new Archive().program("hello", "1.0.0").tarGz()) + "  " + name);

        assertThat(plugins().test("hello").programs()).containsExactly("hello");
        assertThat(plugins().list().get(0).level()).isEqualTo(RuntimeInstaller.Level.DECLARATIVE);
        assertFails(ErrorCode.IO, () -> plugins().scaffold("hello", true), "in the way");
    }
}
