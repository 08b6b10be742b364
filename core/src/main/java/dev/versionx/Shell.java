package dev.versionx;

import dev.versionx.config.Config;
import dev.versionx.config.ConfigFileNames;
import dev.versionx.config.SettingKey;
import dev.versionx.env.EnvEditor;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.Plan;
import dev.versionx.plan.Root;
import dev.versionx.runtime.install.PlanRootDirectory;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.pin.PinFiles;
import dev.versionx.shell.Diagnosis;
import dev.versionx.shell.InstallAdoption;
import dev.versionx.shell.InstallationDoctor;
import dev.versionx.workspace.ConfigPlanner;
import dev.versionx.workspace.PlanProposal;
import dev.versionx.workspace.WorkspaceRootFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The SDK's operations on the user's settings, a directory's [env], and the health of the installation. It works in any
 * directory.
 */
public final class Shell {
    private final Context context;

    private Shell(Context context) {
        this.context = context;
    }

    public static Shell open(Context context) {
        return new Shell(context);
    }

    public Diagnosis doctor() {
        return new InstallationDoctor(context).examine(Core.version());
    }

    /** Sets a key of [settings] in the user's config.toml, or with no value removes it. */
    public Plan setting(String key, @Nullable String value, PlanOptions options) {
        SettingKey setting = SettingKey.named(key);
        String toml = value == null ? null : setting.toToml(value);
        PlanRootDirectory place = PlanRootDirectory.named(context, Root.CONFIG);
        return plan(
                place,
                options,
                () -> ConfigPlanner.set(place.directory(), Config.USER_FILE, "settings." + setting.key(), toml));
    }

    /** Changes [env] in a file, by default the directory's own. A variable with no value is removed. */
    public Plan variables(@Nullable String file, Map<String, Optional<String>> changes, PlanOptions options) {
        Path named = context.directories()
                .resolve(
                        file != null
                                ? file
                                : ConfigFileNames.custom(context)
                                        .or(() -> PinFiles.GENERAL.stream()
                                                .filter(name -> name.endsWith(".toml")
                                                        && Files.exists(
                                                                context.cwd().resolve(name)))
                                                .findFirst())
                                        .orElse(Config.FILE));
        if (!named.toString().endsWith(".toml")) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT, named + " is no TOML file", "Name one, such as versionx.local.toml.");
        }
        Path directory = WorkspaceRootFinder.real(Objects.requireNonNull(named.getParent()));
        PlanRootDirectory place = named.startsWith(context.directories().config())
                ? PlanRootDirectory.named(context, Root.CONFIG)
                : PlanRootDirectory.of(context.withCwd(directory), Root.HOME);
        String path = place.directory()
                .relativize(directory.resolve(named.getFileName()))
                .toString();
        return plan(place, options, () -> EnvEditor.plan(context, place.directory(), path, changes));
    }

    /** Links what asdf, rtx, mise or nvm has installed of these tools, or with none of all. */
    public Plan adopt(List<String> tools, PlanOptions options) {
        return plan(
                PlanRootDirectory.of(context, Root.DATA),
                options,
                () -> new PlanProposal(InstallAdoption.plan(context, ToolRequest.parse(tools)), Map.of()));
    }

    private Plan plan(PlanRootDirectory place, PlanOptions options, Supplier<PlanProposal> planner) {
        return Core.at(context, place.directory()).plan(options, state -> {
            PlanProposal proposal = planner.get();
            return new PlanProposal(proposal.draft().in(place.root()), proposal.files());
        });
    }
}
