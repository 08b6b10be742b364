package dev.versionx.tools.runtime;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandParameter.local;
import static dev.versionx.tools.operation.Operation.Trait.CHANGES;
import static dev.versionx.tools.operation.Operation.Trait.NETWORK;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.RequestValues.BIND;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.isOn;
import static dev.versionx.tools.operation.RequestValues.planOnly;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.PlanOptions;
import dev.versionx.RuntimeInventory;
import dev.versionx.Runtimes;
import dev.versionx.Shell;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.runtime.install.ToolRequest;
import dev.versionx.runtime.install.UseRequest;
import dev.versionx.runtime.pin.PinFiles;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.command.CommandParameter.Form;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.MemberResults;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.plan.PlanningHandlers;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The operations on runtimes. They work in any directory, project or not. */
public final class RuntimeOperations {

    private static final String TOOLS = "TOOL[@VERSION]";

    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of("runtimes", ListRuntimes.signature(ListRuntimes::run), PAGED, NETWORK)
                    .orAcross(MemberResults.of(ListRuntimes.signature(ListRuntimes::pinned)), request -> false)
                    .asTool(
                            "List runtimes",
                            "Lists pinned and installed runtimes (node, python, go…), or with remote the versions that a vendor has."),
            Operation.of("install_plan", PlanningHandlers.anywhere(Install.class, Install::plan), PLANS, PAGED, NETWORK)
                    .orAcross(PlanningHandlers.acrossMembers(Install.class, Install::planAcross), request -> false)
                    .asTool(
                            "Plan a runtime install",
                            "Plans to install runtimes, with address and SHA-256, and to lock the pinned ones. Changes nothing until apply.")
                    .asCommand(command("install", "Install runtimes. With no tool, all that are pinned.")
                            .without("upgrade", "adopt")
                            .alias("i"))
                    .asCommand(command("upgrade", "Install the newest versions that the pins allow.")
                            .only("tools")
                            .implying("upgrade", true))
                    .asCommand(command("adopt", "Use what asdf, rtx, mise or nvm has installed.")
                            .only("tools")
                            .rewording("tools", TOOLS, "As in node@22.")
                            .implying("adopt", true)),
            Operation.of("uninstall_plan", PlanningHandlers.anywhere(Uninstall.class, Uninstall::plan), PLANS, PAGED)
                    .asTool(
                            "Plan a runtime uninstall",
                            "Plans to delete installed runtimes. Changes nothing until apply.")
                    .asCommand(
                            command("uninstall", "Delete installed runtimes.").without("prune"))
                    .asCommand(command("prune", "Delete the runtimes that no version file asks for.")
                            .only("tools")
                            .with(local("--dry-run", "Only show what would be deleted."))
                            .implying("prune", true)),
            Operation.of("use_plan", PlanningHandlers.anywhere(Use.class, Use::plan), PLANS, PAGED, NETWORK)
                    .orAcross(PlanningHandlers.acrossMembers(Use.class, Use::planAcross), request -> false)
                    .asTool(
                            "Plan a runtime pin",
                            "Plans to pin runtimes in a version file, and to install them. Changes nothing until apply.")
                    .asCommand(command("use", "Pin runtimes, and install them.", Use.FUZZY)
                            .without("alias")
                            .alias("u")),
            Operation.of(
                    "install_missing",
                    Signature.unrendered(InstallMissing.class, Installed.class, InstallMissing::run),
                    CHANGES,
                    NETWORK),
            Operation.of(
                    "pin_list", Signature.unrendered(ListPins.class, Pins.class, (request, call) -> request.run())));

    private RuntimeOperations() {}

    record ListRuntimes(
            @JsonPropertyDescription("Only this one: node, or node@22.") @Nullable
            String tool,

            @JsonPropertyDescription("Ask the vendor. Needs tool.") @Nullable
            Boolean remote,

            @JsonPropertyDescription("List aliases instead.") @Nullable
            Boolean aliases,

            @JsonPropertyDescription("List plugins instead; with remote, short names.") @Nullable
            Boolean plugins) {
        static Signature<ListRuntimes, RuntimeInventory> signature(
                BiFunction<ListRuntimes, OperationCall, RuntimeInventory> handler) {
            return new Signature<>(ListRuntimes.class, RuntimeInventory.class, handler, new RuntimesView());
        }

        RuntimeInventory run(OperationCall call) {
            Runtimes runtimes = Runtimes.open(call.context());
            if (isOn(plugins)) {
                return runtimes.plugins(isOn(remote));
            } else if (!isOn(remote)) {
                return isOn(aliases) ? runtimes.aliases(tool) : runtimes.list(tool);
            } else if (tool == null) {
                throw new VersionxException(
                        ErrorCode.INVALID_ARGUMENT, "remote needs a tool", "Name one, such as node.");
            }
            return runtimes.available(tool);
        }

        /** What is only installed is the same for all members. */
        RuntimeInventory pinned(OperationCall call) {
            RuntimeInventory all = run(call);
            List<RuntimeInventory.Entry> pinned = all.runtimes().stream()
                    .filter(entry -> entry.source() != null)
                    .toList();
            return new RuntimeInventory(
                    all.directory(), pinned, all.versions(), all.latest(), all.aliases(), all.plugins());
        }
    }

    record Install(
            @JsonPropertyDescription("As in node@22. Default: all that are pinned.") @Operand(TOOLS) @OmitEmpty
            List<String> tools,

            @JsonPropertyDescription("Take the newest that each pin allows, not the locked.") @Nullable
            Boolean upgrade,

            @JsonPropertyDescription("Reinstall.") @Flag(names = "-f|--force") @Nullable
            Boolean force,

            @JsonPropertyDescription("Link what asdf, rtx, mise or nvm has installed.") @Nullable
            Boolean adopt,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(OperationCall call) {
            PlanOptions options = planOnly(ttl, bind);
            if (isOn(adopt)) {
                return Shell.open(call.context()).adopt(tools, options);
            }
            Runtimes runtimes = Runtimes.open(call.context());
            return isOn(upgrade) ? runtimes.upgrade(tools, options) : runtimes.install(tools, isOn(force), options);
        }

        Plan planAcross(OperationCall call) {
            refuseScope(isOn(adopt), "adopt");
            return call.fleet().install(tools, isOn(upgrade), isOn(force), planOnly(ttl, bind));
        }
    }

    record Uninstall(
            @JsonPropertyDescription("As in node@22.1.0.") @Operand(TOOLS) @OmitEmpty
            List<String> tools,

            @JsonPropertyDescription("Every version that matches.") @Flag(names = "-a|--all") @Nullable
            Boolean all,

            @JsonPropertyDescription("Those that no known version file asks for.") @Nullable
            Boolean prune,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(OperationCall call) {
            Runtimes runtimes = Runtimes.open(call.context());
            PlanOptions options = planOnly(ttl, bind);
            return isOn(prune) ? runtimes.prune(tools, options) : runtimes.uninstall(tools, isOn(all), options);
        }
    }

    public record Use(
            @JsonPropertyDescription("As in node@22.") @Operand(TOOLS) @OmitEmpty
            List<String> tools,

            @JsonPropertyDescription("Tools to unpin.") @Flag("TOOL") @OmitEmpty
            List<String> remove,

            @JsonPropertyDescription("Write the exact version.") @Nullable
            Boolean pin,

            @JsonPropertyDescription("For all directories.")
            @Flag(names = "-g|--global", help = "In the user's config.toml.")
            @Nullable
            Boolean global,

            @JsonPropertyDescription("Also engines, Dockerfiles, CI and other version files.") @Nullable
            Boolean everywhere,

            @JsonPropertyDescription("The version file or its directory.") @Flag(names = "-p|--path") @Nullable
            String path,

            @JsonPropertyDescription("Pin nothing: make this a name for tools[0], or remove it from remove[0].")
            @Nullable
            String alias,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        public static final CommandParameter FUZZY = new CommandParameter(
                Form.OFF, "--fuzzy", "", "pin", "Write the version as it is given. This is the default.");

        Plan plan(OperationCall call) {
            Runtimes runtimes = Runtimes.open(call.context());
            PlanOptions options = planOnly(ttl, bind);
            if (alias != null) {
                List<ToolRequest> named = Stream.concat(tools.stream(), remove.stream())
                        .map(ToolRequest::parse)
                        .toList();
                if (named.size() != 1 || (named.get(0).version() == null) != tools.isEmpty()) {
                    throw new VersionxException(
                            ErrorCode.INVALID_ARGUMENT, "alias needs one TOOL@VERSION in tools, or one TOOL in remove");
                }
                return runtimes.alias(named.get(0).tool(), alias, named.get(0).version(), options);
            } else if (!isOn(global) && path == null) {
                call.requireMeantDirectory();
            }
            return runtimes.use(request(), options);
        }

        Plan planAcross(OperationCall call) {
            refuseScope(alias != null, "alias");
            return call.fleet().use(request(), planOnly(ttl, bind));
        }

        private UseRequest request() {
            return new UseRequest(tools, remove, isOn(global), path, isOn(pin), isOn(everywhere));
        }
    }

    /** Plans and applies at once, for {@code exec} and {@code shell}, whose output has no room for a plan. */
    record InstallMissing(@OmitEmpty List<String> tools) {
        Installed run(OperationCall call) {
            return new Installed(Runtimes.open(call.context())
                    .install(tools, false, PlanOptions.apply())
                    .notes());
        }
    }

    record Installed(List<String> notes) {}

    /** What one version file asks for, of these tools or with none of all. */
    record ListPins(String path, @OmitEmpty List<String> tools) {
        Pins run() {
            Path file = Path.of(path);
            return new Pins(FileSnapshot.load(file, path).stream()
                    .flatMap(text -> PinFiles.read(file, text).stream())
                    .filter(pin -> tools.isEmpty() || tools.contains(pin.tool()))
                    .map(pin -> new Pins.Entry(pin.tool(), pin.requested()))
                    .toList());
        }
    }

    public record Pins(List<Entry> pins) {
        public record Entry(String tool, String requested) {}
    }

    private static void refuseScope(boolean given, String argument) {
        if (given) {
            throw new VersionxException(
                    ErrorCode.INVALID_ARGUMENT,
                    argument + " concerns this machine and not a member, so it takes no scope");
        }
    }
}
