package dev.versionx.tools.shell;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.RequestValues.BIND;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.planOnly;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Shell;
import dev.versionx.fleet.Crowd;
import dev.versionx.git.RepositoryChecks;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.runtime.pin.DirectoryPins;
import dev.versionx.runtime.pin.EnvSection;
import dev.versionx.shell.Diagnosis;
import dev.versionx.text.TimeSpan;
import dev.versionx.text.UntrustedText;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.NoArguments;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.Operation.Signature;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.plan.PlanningHandlers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The health of the installation, and what only a person sees or changes: settings and [env]. */
public final class ShellOperations {
    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of("doctor", doctor((request, call) -> diagnose(call)))
                    .orAcross(doctor((request, call) -> diagnoseMembers(call)), request -> false)
                    .asTool(
                            "Check the setup",
                            "Finds broken or untrusted config, missing runtimes and stale shims, each with a hint. Uses no network.")
                    .asCommand(command("doctor", "Check the installation and this directory's files.")
                            .alias("dr")),
            Operation.of("settings_plan", PlanningHandlers.anywhere(SettingChange.class, SettingChange::plan), PLANS)
                    .asCommand("settings set", "Set a setting, in the user's config.toml.")
                    .asCommand(command("settings unset", "Remove a setting from the user's config.toml.")
                            .only("key")),
            Operation.of("env_plan", PlanningHandlers.anywhere(EnvChange.class, EnvChange::plan), PLANS),
            Operation.of(
                    "env_list",
                    Signature.unrendered(NoArguments.class, EnvFiles.class, (request, call) -> EnvFiles.of(call))));

    private ShellOperations() {}

    record SettingChange(
            @Operand(value = "KEY", help = "As in legacy_version_file.")
            String key,

            @Operand(value = "VALUE", required = true, help = "Paths have colons between them.") @Nullable
            String value,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(OperationCall call) {
            return Shell.open(call.context()).setting(key, value, planOnly(ttl, bind));
        }
    }

    public record EnvChange(
            @Flag(help = "Default: this directory's TOML file, or a new versionx.toml.") @Nullable
            String file,

            @Operand(value = "NAME=VALUE", help = "As in NODE_ENV=production.") @OmitEmpty
            Map<String, String> set,

            @Flag(value = "NAME", help = "Remove this variable.") @OmitEmpty
            List<String> remove,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(OperationCall call) {
            Map<String, Optional<String>> changes = new LinkedHashMap<>();
            remove.forEach(name -> changes.put(name, Optional.empty()));
            set.forEach((name, value) -> changes.put(name, Optional.of(value)));
            return Shell.open(call.context()).variables(file, changes, planOnly(ttl, bind));
        }
    }

    /** The file that sets each variable of [env]. */
    public record EnvFiles(Map<String, String> files) {
        static EnvFiles of(OperationCall call) {
            Map<String, String> files = new TreeMap<>();
            for (EnvSection section : EnvSection.of(DirectoryPins.of(call.context()))) {
                section.variables()
                        .keySet()
                        .forEach(name -> files.putIfAbsent(name, section.file().toString()));
            }
            return new EnvFiles(files);
        }
    }

    private static Signature<NoArguments, Diagnosis> doctor(BiFunction<NoArguments, OperationCall, Diagnosis> handler) {
        return new Signature<>(NoArguments.class, Diagnosis.class, handler, new DiagnosisView());
    }

    private static Diagnosis diagnose(OperationCall call) {
        return Shell.open(call.context()).doctor();
    }

    /** The installation's problems once, and then each member's own under its name. */
    private static Diagnosis diagnoseMembers(OperationCall call) {
        Diagnosis whole = diagnose(call);
        Set<String> files = new LinkedHashSet<>(whole.files());
        Set<String> runtimes = new LinkedHashSet<>(whole.runtimes());
        Map<Diagnosis.Finding, List<String>> found = new LinkedHashMap<>();
        for (Crowd.Result<Diagnosis> result : call.each(ShellOperations::diagnose)) {
            Diagnosis own = result.value();
            Stream<Diagnosis.Finding> problems = Stream.ofNullable(result.failure())
                    .map(failure ->
                            new Diagnosis.Finding(UntrustedText.line(failure.getMessage(), 600), failure.hint()));
            if (own != null) {
                files.addAll(own.files());
                runtimes.addAll(own.runtimes());
                problems = own.problems().stream()
                        .filter(problem -> !whole.problems().contains(problem));
            }
            problems.forEach(problem -> found.computeIfAbsent(problem, unused -> new ArrayList<>())
                    .add(result.seat().name()));
        }
        List<Diagnosis.Finding> problems = new ArrayList<>(whole.problems());
        found.forEach((problem, members) -> problems.add(
                new Diagnosis.Finding(RepositoryChecks.some(members) + ": " + problem.message(), problem.hint())));
        return new Diagnosis(
                whole.facts(),
                whole.variables(),
                whole.settings(),
                List.copyOf(files),
                whole.plugins(),
                List.copyOf(runtimes),
                problems);
    }
}
