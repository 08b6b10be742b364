package dev.versionx.tools;

import static dev.versionx.tools.Operation.Trait.NOT_A_TOOL;
import static dev.versionx.tools.Operation.Trait.PLANS;

import dev.versionx.Shell;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.shell.Diagnosis;
import dev.versionx.text.TimeSpan;
import dev.versionx.text.Wording;
import dev.versionx.tools.Operation.Signature;
import dev.versionx.tools.view.StyledText;
import dev.versionx.tools.view.StyledText.Style;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The health of the installation, and the changes that only a person makes: settings and [env]. */
final class ShellOperations {
    record SettingChange(
            String key,
            @Nullable String value,
            @Nullable TimeSpan ttl,
            @Nullable Bind bind) {}

    record EnvChange(
            @Nullable String file,
            @OmitEmpty Map<String, String> set,
            @OmitEmpty List<String> remove,
            @Nullable TimeSpan ttl,
            @Nullable Bind bind) {
        Map<String, Optional<String>> changes() {
            Map<String, Optional<String>> changes = new LinkedHashMap<>();
            remove.forEach(name -> changes.put(name, Optional.empty()));
            set.forEach((name, value) -> changes.put(name, Optional.of(value)));
            return changes;
        }
    }

    static final List<Operation<?, ?>> ALL = List.of(
            new Operation<>(
                            "doctor",
                            "Check the setup",
                            "Finds broken or untrusted config, missing runtimes and stale shims, each with a hint. Uses no network.",
                            new Signature<>(
                                    Requests.None.class,
                                    Diagnosis.class,
                                    (call, request) ->
                                            Shell.open(call.context()).doctor(),
                                    ShellOperations::render))
                    .orAcross(
                            new Signature<>(
                                    Requests.None.class,
                                    Diagnosis.class,
                                    (call, request) -> FleetScopeHandlers.doctor(call),
                                    ShellOperations::render),
                            request -> false),
            new Operation<>(
                    "settings_plan",
                    "Plan a user's setting",
                    "Plans to set or remove one key of [settings] in the user's config.toml.",
                    RuntimeOperations.planning(
                            SettingChange.class,
                            (call, request) -> Shell.open(call.context())
                                    .setting(
                                            request.key(),
                                            request.value(),
                                            Requests.planOnly(request.ttl(), request.bind()))),
                    PLANS,
                    NOT_A_TOOL),
            new Operation<>(
                    "env_plan",
                    "Plan a change of [env]",
                    "Plans to set or remove variables. Their values stay out of the plan.",
                    RuntimeOperations.planning(
                            EnvChange.class,
                            (call, request) -> Shell.open(call.context())
                                    .variables(
                                            request.file(),
                                            request.changes(),
                                            Requests.planOnly(request.ttl(), request.bind()))),
                    PLANS,
                    NOT_A_TOOL));

    private ShellOperations() {}

    private static StyledText render(Diagnosis diagnosis) {
        StyledText report = new StyledText()
                .table(
                        "",
                        diagnosis.facts().entrySet().stream()
                                .map(fact -> List.of(Style.HEADING.of(fact.getKey()), Style.PLAIN.of(fact.getValue())))
                                .toList());
        section(report, "Variables", diagnosis.variables());
        section(report, "Settings", diagnosis.settings());
        section(report, "Files", diagnosis.files());
        section(report, "Plugins", diagnosis.plugins());
        section(report, "Runtimes", diagnosis.runtimes());
        report.gap()
                .add(
                        Style.HEADING,
                        diagnosis.problems().isEmpty()
                                ? "No problems found"
                                : Wording.count(diagnosis.problems().size(), "problem"));
        for (Diagnosis.Finding problem : diagnosis.problems()) {
            report.add(Style.WARNING, "  " + problem.message());
            Optional.ofNullable(problem.hint()).ifPresent(hint -> report.add(Style.DIM, "    " + hint));
        }
        return report;
    }

    private static void section(StyledText report, String heading, List<String> lines) {
        if (!lines.isEmpty()) {
            report.gap().add(Style.HEADING, heading);
            lines.forEach(line -> report.add(Style.PLAIN, "  " + line));
        }
    }
}
