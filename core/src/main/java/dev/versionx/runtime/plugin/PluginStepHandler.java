package dev.versionx.runtime.plugin;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.DiskSync;
import dev.versionx.host.PrivateFiles;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.plan.PluginStep;
import dev.versionx.plan.Step;
import dev.versionx.runtime.InstallLock;
import dev.versionx.runtime.PluginGitUrl;
import dev.versionx.runtime.RuntimeInstaller;
import dev.versionx.runtime.ToolNames;
import dev.versionx.runtime.catalog.Installers;
import dev.versionx.runtime.script.PluginScriptRunner;
import dev.versionx.state.JournalNotes;
import dev.versionx.step.ApplyContext;
import dev.versionx.step.PreparedTask;
import dev.versionx.step.TaskHandler;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.LockedRuntime;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * Swaps one plugin's directory, under its lock. What was there stays as {@code .NAME.old} until the next swap, so that a
 * rollback needs no network.
 */
public final class PluginStepHandler<S extends PluginStep> implements TaskHandler<S> {
    private static final String NOTHING = "{}";

    @Override
    public PreparedTask prepare(S step, ApplyContext applyContext, Map<String, TextFile> planned) {
        if (!ToolNames.isSafe(step.name())
                || (step instanceof PluginStep.Add add && !add.commit().matches("[0-9a-f]{40}|[0-9a-f]{64}"))) {
            throw Plan.invalid(
                    UntrustedText.line(step.label(), 200) + " names no plugin, or no commit", "Make a new plan.");
        }
        return notes -> locked(applyContext.context(), step, place -> swap(step, applyContext, place, notes));
    }

    private static void swap(PluginStep step, ApplyContext applyContext, Path place, JournalNotes notes)
            throws IOException {
        Context context = applyContext.context();
        Path staging = beside(place, "staging");
        PluginStore store = new PluginStore(context);
        Optional<LockedRuntime.Plugin> before = store.origin(step.name());
        boolean existed = Files.exists(place, LinkOption.NOFOLLOW_LINKS);
        try {
            delete(staging);
            stage(step, applyContext, place, staging);
            delete(beside(place, "old"));
            notes.put(
                    key(step),
                    !existed
                            ? NOTHING
                            : Json.pretty(restoring(applyContext.root(), step.name(), store, before)
                                    .map(Json::tree)
                                    .orElse(Json.object().put("kept", true))));
            if (existed) {
                Files.move(place, beside(place, "old"), StandardCopyOption.ATOMIC_MOVE);
            }
            if (step instanceof PluginStep.Remove) {
                delete(context.directories().cache().resolve("plugins").resolve(step.name()));
                delete(context.directories().data().resolve("plugin-bin").resolve(step.name()));
                return;
            }
            Files.move(staging, place, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            delete(staging);
        }
        if (step instanceof PluginStep.Add add && add.scripts()) {
            String url = PluginGitUrl.fromPlan(applyContext.root(), add.url());
            Optional<String> previous = before.filter(
                            old -> new PluginGitUrl(url, null).isAt(String.valueOf(old.url())))
                    .map(LockedRuntime.Plugin::commit);
            new PluginScriptRunner(place)
                    .hook(
                            context,
                            previous.isEmpty() ? "post-plugin-add" : "post-plugin-update",
                            Map.of(
                                    "PLUGIN_SOURCE_URL",
                                    url,
                                    "PLUGIN_PREV_REF",
                                    previous.orElse(""),
                                    "PLUGIN_POST_REF",
                                    add.commit()));
        }
        // Every directory's pins rest on these, so a plugin that fails here would stop all the other tools.
        RuntimeInstaller installer = new Installers(context).require(step.name());
        installer.versionFiles(context);
        installer.aliases(context);
    }

    private static void stage(PluginStep step, ApplyContext applyContext, Path place, Path staging) throws IOException {
        Context context = applyContext.context();
        if (step instanceof PluginStep.Add add) {
            new PluginCheckout(context, staging)
                    .cloneOf(new PluginGitUrl(PluginGitUrl.fromPlan(applyContext.root(), add.url()), add.ref()))
                    .checkOut(add.commit());
            if (PluginStore.needsScripts(file -> Files.isRegularFile(staging.resolve(file)), add.url())
                    != add.scripts()) {
                throw Plan.invalid(
                        UntrustedText.line(step.label(), 200) + " misstates whether it runs scripts",
                        "Make a new plan.");
            }
        } else if (step instanceof PluginStep.Link link) {
            Path target = applyContext.root().resolve(link.target()).normalize();
            PluginStore.needsScripts(file -> Files.isRegularFile(target.resolve(file)), link.target());
            Files.createSymbolicLink(staging, target);
        } else if (((PluginStep.Remove) step).hook() && new PluginStore(context).hasScripts(step.name())) {
            try {
                new PluginScriptRunner(place).hook(context, "pre-plugin-remove", Map.of());
            } catch (VersionxException e) {
                throw new VersionxException(
                        e.code(),
                        e.getMessage(),
                        "To remove it without that script: versionx plugins uninstall --force " + step.name(),
                        e);
            }
        }
    }

    /** The step that would bring back the plugin as it is now. */
    private static Optional<PluginStep> restoring(
            Path root, String name, PluginStore store, Optional<LockedRuntime.Plugin> origin) {
        return store.target(name)
                .<PluginStep>map(target -> PluginStep.Link.of(name, PluginGitUrl.inPlan(root, target)))
                .or(() -> origin.map(old -> PluginStep.Add.of(
                        name,
                        PluginGitUrl.inPlan(root, String.valueOf(old.url())),
                        old.ref(),
                        old.commit(),
                        null,
                        store.hasScripts(name))));
    }

    @Override
    public void rollBack(S step, ApplyContext applyContext, JournalNotes notes) {
        locked(applyContext.context(), step, place -> {
            Path old = beside(place, "old");
            delete(beside(place, "staging"));
            if (notes.get(key(step)).equals(Optional.of(NOTHING))) {
                delete(place);
            } else if (notes.get(key(step)).isPresent() && Files.exists(old, LinkOption.NOFOLLOW_LINKS)) {
                delete(place);
                Files.move(old, place, StandardCopyOption.ATOMIC_MOVE);
            }
        });
    }

    @Override
    public List<Step.Task> reversed(S step, ApplyContext applyContext, JournalNotes notes) {
        String before = notes.get(key(step)).orElse(NOTHING);
        if (before.equals(NOTHING)) {
            return step instanceof PluginStep.Remove ? List.of() : List.of(PluginStep.Remove.of(step.name(), true));
        }
        JsonNode tree = Json.parse(before);
        return tree.has("kept") ? List.of() : List.of((Step.Task) Json.bind(tree, Step.class));
    }

    private static String key(PluginStep step) {
        return "plugin " + step.name();
    }

    private interface Move {
        void run(Path place) throws IOException;
    }

    private static void locked(Context context, PluginStep step, Move move) {
        Path plugins = new Installers(context).plugins();
        InstallLock.run(
                context,
                context.directories().data().resolve("locks").resolve(ToolNames.tool(step.name()) + ".plugin"),
                "the plugin " + step.name(),
                () -> {
                    try {
                        Path place = Files.createDirectories(plugins).resolve(step.name());
                        move.run(place);
                        if (Files.exists(place)) {
                            DiskSync.syncTree(context, place);
                        }
                        DiskSync.syncNames(context, context.directories().data(), List.of(place));
                    } catch (IOException e) {
                        throw VersionxException.io("change " + plugins.resolve(step.name()), e);
                    }
                });
    }

    private static Path beside(Path place, String suffix) {
        return place.resolveSibling("." + place.getFileName() + "." + suffix);
    }

    private static void delete(Path tree) throws IOException {
        if (Files.exists(tree, LinkOption.NOFOLLOW_LINKS)) {
            PrivateFiles.deleteTree(tree);
        }
    }
}
