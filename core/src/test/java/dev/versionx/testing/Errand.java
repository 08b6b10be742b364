package dev.versionx.testing;

import dev.versionx.Core;
import dev.versionx.PlanOptions;
import dev.versionx.Plugins;
import dev.versionx.ReleaseOptions;
import dev.versionx.Runtimes;
import dev.versionx.Shell;
import dev.versionx.SyncOptions;
import dev.versionx.UpdateOptions;
import dev.versionx.fleet.Selection;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.policy.WaiverRequest;
import dev.versionx.runtime.install.UseRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Something to plan in a {@link Playground}. There is one or more for each kind of plan but the saga. */
public enum Errand {
    INIT,
    SYNC,
    SYNC_AND_INSTALL,
    UPDATE,
    UPDATE_MEMBERS,
    INSTALL,
    UNINSTALL,
    USE,
    CONFIG,
    CONFIG_ENV,
    PLUGIN,
    PLUGIN_UPDATE,
    CHANGESET,
    RELEASE,
    RELEASE_AND_PUSH,
    WAIVER,
    UNDO;

    /** A long run makes its plans once. */
    private static final Duration TTL = Duration.ofHours(12);

    /** Brings a new playground to where there is this to do. */
    public void prepare(Playground ground) {
        Estate estate = ground.estate();
        switch (this) {
            case INIT -> estate.sh(".", "git rm -q versionx.toml; git commit -qm 'chore: start again'");
            case UPDATE_MEMBERS -> {
                for (String name : List.of("a", "b")) {
                    ground.manifest("../" + name, "'name': '" + name + "'");
                    estate.publish("../" + name, name, "true");
                }
                estate.virtual("a", "b");
            }
            case INSTALL -> ground.write(ground.pick(".nvmrc", ".node-version"), ground.pick("22", "20\n"));
            case UNINSTALL ->
                Runtimes.open(ground.context()).install(List.of("node@20", "node@22"), false, PlanOptions.apply());
            case PLUGIN_UPDATE -> {
                apply(ground, PLUGIN);
                estate.sh("../plugin", "echo 'echo 2.0.0' >> bin/list-all; git commit -qam More");
            }
            case RELEASE, RELEASE_AND_PUSH -> {
                apply(ground, CHANGESET);
                estate.sh(".", "git add -A; git commit -qm 'chore: describe'; git push -q");
            }
            case UNDO -> {
                RELEASE.prepare(ground);
                apply(ground, RELEASE);
            }
            default -> {}
        }
    }

    private static void apply(Playground ground, Errand errand) {
        ground.core().apply(errand.plan(ground.context()));
    }

    public Plan plan(Context context) {
        Core core = Core.open(context);
        PlanOptions options = PlanOptions.planOnly().ttl(TTL);
        return switch (this) {
            case INIT -> core.init(options);
            case SYNC -> core.sync(SyncOptions.planOnly().withoutInstall().ttl(TTL));
            case SYNC_AND_INSTALL -> core.sync(SyncOptions.planOnly().ttl(TTL));
            case UPDATE -> core.update(UpdateOptions.planOnly().ttl(TTL));
            case UPDATE_MEMBERS ->
                core.fleet(Selection.WORKSPACE).update(UpdateOptions.planOnly().ttl(TTL));
            case INSTALL -> core.runtimes().install(List.of(), false, options);
            case UNINSTALL -> core.runtimes().prune(List.of(), options);
            case USE -> core.runtimes().use(UseRequest.of("node@22"), options);
            case CONFIG -> core.configure("update.min_age", "3d", options);
            case CONFIG_ENV ->
                Shell.open(context)
                        .variables(
                                "versionx.local.toml",
                                Map.of("ONE", Optional.of("1"), "TWO", Optional.of("2")),
                                options);
            case PLUGIN ->
                Plugins.open(context)
                        .install(
                                List.of(
                                        "tool",
                                        context.cwd().resolveSibling("plugin").toString()),
                                false,
                                options);
            case PLUGIN_UPDATE -> Plugins.open(context).update(List.of("tool"), false, options);
            case CHANGESET -> core.addChangeset(List.of("one=minor"), "Add retries", options);
            case RELEASE -> core.release(ReleaseOptions.planOnly().ttl(TTL));
            case RELEASE_AND_PUSH ->
                core.release(ReleaseOptions.planOnly().push().ttl(TTL));
            case WAIVER ->
                core.policy().waive(WaiverRequest.of("no-majors", "For the redesign", Duration.ofDays(30)), options);
            case UNDO -> core.undo(null, options);
        };
    }
}
