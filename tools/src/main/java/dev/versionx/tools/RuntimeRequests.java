package dev.versionx.tools;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.PlanOptions;
import dev.versionx.Plugins;
import dev.versionx.RuntimeInventory;
import dev.versionx.Runtimes;
import dev.versionx.Shell;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.install.UseRequest;
import dev.versionx.text.TimeSpan;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The runtime operations' own arguments, and what each asks of the SDK. */
final class RuntimeRequests {
    private RuntimeRequests() {}

    record Listing(
            @JsonPropertyDescription("Only this one: node, or node@22.") @Nullable
            String tool,

            @JsonPropertyDescription("Ask the vendor. Needs tool.") @Nullable
            Boolean remote,

            @JsonPropertyDescription("List aliases instead.") @Nullable
            Boolean aliases,

            @JsonPropertyDescription("List plugins instead; with remote, short names.") @Nullable
            Boolean plugins) {
        RuntimeInventory run(Runtimes runtimes) {
            if (Requests.isOn(plugins)) {
                return runtimes.plugins(Requests.isOn(remote));
            } else if (!Requests.isOn(remote)) {
                return Requests.isOn(aliases) ? runtimes.aliases(tool) : runtimes.list(tool);
            } else if (tool == null) {
                throw new VersionxException(
                        ErrorCode.INVALID_ARGUMENT, "remote needs a tool", "Name one, such as node.");
            }
            return runtimes.available(tool);
        }
    }

    record Installing(
            @JsonPropertyDescription("As in node@22. Default: all that are pinned.") @OmitEmpty
            List<String> tools,

            @JsonPropertyDescription("Take the newest that each pin allows, not the locked.") @Nullable
            Boolean upgrade,

            @JsonPropertyDescription("Reinstall.") @Nullable Boolean force,

            @JsonPropertyDescription("Link what asdf, rtx, mise or nvm has installed.") @Nullable
            Boolean adopt,

            @JsonPropertyDescription(Requests.TTL) @Nullable TimeSpan ttl,

            @JsonPropertyDescription(Requests.BIND) @Nullable
            Bind bind) {
        Plan plan(Context context) {
            PlanOptions options = Requests.planOnly(ttl, bind);
            if (Requests.isOn(adopt)) {
                return Shell.open(context).adopt(tools, options);
            }
            Runtimes runtimes = Runtimes.open(context);
            return Requests.isOn(upgrade)
                    ? runtimes.upgrade(tools, options)
                    : runtimes.install(tools, Requests.isOn(force), options);
        }
    }

    record Uninstalling(
            @JsonPropertyDescription("As in node@22.1.0.") @OmitEmpty
            List<String> tools,

            @JsonPropertyDescription("Every version that matches.") @Nullable
            Boolean all,

            @JsonPropertyDescription("Those that no known version file asks for.") @Nullable
            Boolean prune,

            @JsonPropertyDescription(Requests.TTL) @Nullable TimeSpan ttl,

            @JsonPropertyDescription(Requests.BIND) @Nullable
            Bind bind) {
        Plan plan(Runtimes runtimes) {
            PlanOptions options = Requests.planOnly(ttl, bind);
            return Requests.isOn(prune)
                    ? runtimes.prune(tools, options)
                    : runtimes.uninstall(tools, Requests.isOn(all), options);
        }
    }

    record Plugging(
            @JsonPropertyDescription("With no plugins, install and update mean all.")
            Action action,

            @JsonPropertyDescription("NAME or NAME@REF, then any git URL (link: path).") @OmitEmpty
            List<String> plugins,

            @JsonPropertyDescription("Replace or remove regardless.") @Nullable
            Boolean force,

            @JsonPropertyDescription(Requests.TTL) @Nullable TimeSpan ttl,

            @JsonPropertyDescription(Requests.BIND) @Nullable
            Bind bind) {
        enum Action {
            INSTALL,
            UPDATE,
            LINK,
            UNINSTALL
        }

        Plan plan(Plugins shelf) {
            PlanOptions options = Requests.planOnly(ttl, bind);
            boolean forced = Requests.isOn(force);
            return switch (action) {
                case INSTALL -> shelf.install(plugins, forced, options);
                case UPDATE -> shelf.update(plugins, forced, options);
                case LINK -> shelf.link(plugins, forced, options);
                case UNINSTALL -> shelf.uninstall(plugins, forced, options);
            };
        }
    }

    record Using(
            @JsonPropertyDescription("As in node@22.") @OmitEmpty
            List<String> tools,

            @JsonPropertyDescription("Tools to unpin.") @OmitEmpty
            List<String> remove,

            @JsonPropertyDescription("Write the exact version.") @Nullable
            Boolean pin,

            @JsonPropertyDescription("For all directories.") @Nullable
            Boolean global,

            @JsonPropertyDescription("Also engines, Dockerfiles, CI and other version files.") @Nullable
            Boolean everywhere,

            @JsonPropertyDescription("The version file or its directory.") @Nullable
            String path,

            @JsonPropertyDescription("Pin nothing: make this a name for tools[0], or remove it from remove[0].")
            @Nullable
            String alias,

            @JsonPropertyDescription(Requests.TTL) @Nullable TimeSpan ttl,

            @JsonPropertyDescription(Requests.BIND) @Nullable
            Bind bind) {
        Plan plan(OperationCall call) {
            Runtimes runtimes = Runtimes.open(call.context());
            PlanOptions options = Requests.planOnly(ttl, bind);
            if (alias != null) {
                List<ToolRequest> named = Stream.concat(tools.stream(), remove.stream())
                        .map(ToolRequest::parse)
                        .toList();
                if (named.size() != 1 || (named.get(0).version() == null) != tools.isEmpty()) {
                    throw new VersionxException(
                            ErrorCode.INVALID_ARGUMENT, "alias needs one TOOL@VERSION in tools, or one TOOL in remove");
                }
                return runtimes.alias(named.get(0).tool(), alias, named.get(0).version(), options);
            } else if (!Requests.isOn(global) && path == null) {
                call.requireMeantDirectory();
            }
            return runtimes.use(request(), options);
        }

        UseRequest request() {
            return new UseRequest(
                    tools, remove, Requests.isOn(global), path, Requests.isOn(pin), Requests.isOn(everywhere));
        }
    }
}
