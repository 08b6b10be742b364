package dev.versionx.engine;

import static dev.versionx.step.StepSubject.named;
import static dev.versionx.step.StepSubject.runtime;
import static dev.versionx.step.StepSubject.unnamed;
import static dev.versionx.step.StepType.edit;
import static dev.versionx.step.StepType.task;

import dev.versionx.env.EnvEditor;
import dev.versionx.plan.MoveRuntime;
import dev.versionx.plan.PluginStep;
import dev.versionx.plan.RuntimeStep;
import dev.versionx.plan.RuntimeStep.Install;
import dev.versionx.plan.RuntimeStep.Uninstall;
import dev.versionx.plan.ShellStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.everywhere.RuntimeMentionEditor;
import dev.versionx.runtime.install.RuntimeInstallHandler;
import dev.versionx.runtime.install.RuntimeUninstallHandler;
import dev.versionx.runtime.pin.PinEditor;
import dev.versionx.runtime.plugin.PluginStepHandler;
import dev.versionx.shell.InstallAdoption;
import dev.versionx.step.ChangeLine;
import dev.versionx.step.StepType;
import dev.versionx.step.StepType.OutcomeList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Registers the steps for runtimes, their plugins and the environment. */
final class RuntimeSteps {
    static final List<StepType<?, ?>> TYPES = List.of(
            edit(RuntimeStep.SetPins.class, new PinEditor(), unnamed(), RuntimeSteps::pins),
            edit(MoveRuntime.class, new RuntimeMentionEditor(), runtime(MoveRuntime::tool), RuntimeSteps::mentions),
            task(Install.class, new RuntimeInstallHandler(), runtime(Install::tool), RuntimeSteps::install)
                    .listed(OutcomeList.INSTALLS, step -> step.tool() + " " + step.version()),
            task(Uninstall.class, new RuntimeUninstallHandler(), runtime(Uninstall::tool), RuntimeSteps::uninstall),
            task(ShellStep.Adopt.class, new InstallAdoption(), runtime(ShellStep.Adopt::tool), RuntimeSteps::adopt),
            task(ShellStep.SetEnv.class, new EnvEditor(), named(ShellStep.SetEnv::name), RuntimeSteps::env)
                    .unlisted(),
            task(PluginStep.Add.class, new PluginStepHandler<>(), named(PluginStep::name), RuntimeSteps::addPlugin)
                    .listed(OutcomeList.INSTALLS, step -> "the plugin " + step.name()),
            task(PluginStep.Link.class, new PluginStepHandler<>(), named(PluginStep::name), RuntimeSteps::linkPlugin),
            task(
                    PluginStep.Remove.class,
                    new PluginStepHandler<>(),
                    named(PluginStep::name),
                    RuntimeSteps::removePlugin));

    private RuntimeSteps() {}

    private static Stream<ChangeLine> pins(RuntimeStep.SetPins step, boolean hunks) {
        Stream<ChangeLine> pins = step.changes().stream()
                .map(pin -> ChangeLine.of(
                        ChangeLine.Type.SETTING, step.path(), pin.tool(), words(pin.from()), words(pin.to())));
        return ChangeLine.patched(
                step.path(), step.action(), pins, hunks ? step.patch().toString() : "");
    }

    private static @Nullable String words(List<String> versions) {
        return versions.isEmpty() ? null : String.join(" ", versions);
    }

    private static Stream<ChangeLine> mentions(MoveRuntime step, boolean hunks) {
        Stream<ChangeLine> sites = step.changes().stream()
                .map(site -> ChangeLine.of(ChangeLine.Type.SETTING, step.path(), step.tool(), site.from(), site.to())
                        .withDetail("line " + site.line()));
        return ChangeLine.patched(step.path(), Step.Action.MODIFY, sites, "");
    }

    private static Stream<ChangeLine> install(Install step, boolean hunks) {
        String check = (step.sha256() == null ? "" : "sha256 " + step.sha256() + "; ")
                + step.signing().words()
                + (step.replace() ? "; replaces the install" : "");
        return Stream.of(installLine(step.tool(), step.version(), true, check)
                .withLink(step.mirror() == null ? step.url() : step.mirror()));
    }

    private static Stream<ChangeLine> uninstall(Uninstall step, boolean hunks) {
        return Stream.of(installLine(step.tool(), step.version(), false, "cannot be rolled back"));
    }

    private static Stream<ChangeLine> adopt(ShellStep.Adopt step, boolean hunks) {
        String detail = "a link to the install of " + step.manager() + ", which is not verified";
        return Stream.of(installLine(step.tool(), step.version(), true, detail));
    }

    private static ChangeLine installLine(String tool, String version, boolean adds, String detail) {
        String folder = "installs/" + tool + "/" + version;
        return ChangeLine.of(ChangeLine.Type.RUNTIME, folder, tool, adds ? null : version, adds ? version : null)
                .withDetail(detail);
    }

    private static Stream<ChangeLine> env(ShellStep.SetEnv step, boolean hunks) {
        String from = step.from() == null ? null : "(hidden)";
        String to = step.to() == null ? null : "(hidden)";
        return Stream.of(ChangeLine.of(ChangeLine.Type.SETTING, step.file(), "env." + step.name(), from, to));
    }

    private static Stream<ChangeLine> addPlugin(PluginStep.Add step, boolean hunks) {
        String to = step.commit() + (step.ref() == null ? "" : " (" + step.ref() + ")");
        return Stream.of(pluginLine(step, step.from(), to)
                .withDetail(PluginStep.warning(step.scripts()))
                .withLink(step.url()));
    }

    private static Stream<ChangeLine> linkPlugin(PluginStep.Link step, boolean hunks) {
        return Stream.of(pluginLine(step, null, step.target()).withDetail(PluginStep.warning(true)));
    }

    private static Stream<ChangeLine> removePlugin(PluginStep.Remove step, boolean hunks) {
        return Stream.of(pluginLine(step, "installed", null)
                .withDetail(step.hook() ? "runs its pre-plugin-remove script, if it has one" : null));
    }

    private static ChangeLine pluginLine(PluginStep step, @Nullable String from, @Nullable String to) {
        return ChangeLine.of(ChangeLine.Type.PLUGIN, "plugins/" + step.name(), step.name(), from, to);
    }
}
