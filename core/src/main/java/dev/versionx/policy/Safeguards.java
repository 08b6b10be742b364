package dev.versionx.policy;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.plan.SetWaiver;
import dev.versionx.plan.Step;
import dev.versionx.text.Untrusted;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What an agent's plan never does without a person: change what binds the agent, or send anything out. */
final class Safeguards {
    /** The settings that say what is checked, trusted, fetched or run. */
    private static final Pattern GUARDED = Pattern.compile(
            "(?i)(policies|env_path|env_file|mirrors|plugins|fleets|members|keys|workspace\\.inherit|settings\\.[^.]*(trust|sign|mirror|shorthand)[^.]*)(\\..*)?");

    /** In a directory that is trusted as a whole, these would run the agent's code at the next prompt. */
    private static final Pattern RUNS = Pattern.compile("\\{[{%]|virtualenv|\"path[:\"]|^runtimes\\..*\\.path ");

    private Safeguards() {}

    /** Only a person's own command changes what is trusted: no approval, waiver or signature lets a tool. */
    static void refuseTrust(List<Step> steps) {
        if (steps.stream()
                .anyMatch(step -> step instanceof Step.PatchConfig config
                        && config.changes().stream()
                                .anyMatch(change -> change.key().startsWith("settings.trusted_config_paths")))) {
            throw new VersionxException(
                    ErrorCode.POLICY_DENIED,
                    "No tool may change trusted_config_paths",
                    "A person can run: versionx settings set trusted_config_paths DIR");
        }
    }

    static List<Verdict.Finding> findings(List<Step> steps, Path root, Policies policies) {
        List<Verdict.Finding> findings = new ArrayList<>();
        for (Step step : steps) {
            String type = step.getClass().getAnnotation(JsonTypeName.class).value();
            if (step instanceof SetWaiver waiver) {
                findings.add(finding(
                        "waiver",
                        (waiver.action() == Step.Action.CREATE ? "adds" : "removes") + " a waiver of " + waiver.rule(),
                        waiver.file()));
            } else if (step instanceof Step.PatchConfig config) {
                config.changes().stream()
                        .filter(change -> GUARDED.matcher(change.key()).matches()
                                || RUNS.matcher(change.key() + " " + change.to())
                                        .find())
                        .forEach(change -> findings.add(finding("settings", "changes " + change.key(), config.file())));
            } else if (step instanceof Step.Edit edit
                    && bindsAgents(Policies.real(root.resolve(edit.path())), policies)) {
                findings.add(finding("settings", "changes " + edit.path(), edit.path()));
            } else if (step instanceof Step.Task task && task.needsPerson() && !isAllowed(type, policies, root)) {
                findings.add(finding(type, "includes " + task.label(), null));
            }
        }
        return findings;
    }

    /** No signature lifts it. An approval does, by being the person's later word. */
    static Verdict.Finding rejected() {
        return finding("rejected", "was rejected by a person", null);
    }

    private static boolean bindsAgents(Path file, Policies policies) {
        return file.endsWith(PolicyFile.NAME)
                || file.toString().contains("/" + Waiver.DIRECTORY + "/")
                || policies.files().stream().anyMatch(policy -> policy.file().equals(file));
    }

    /** One policy over the whole workspace must allow it, and none forbid it. */
    private static boolean isAllowed(String type, Policies policies, Path root) {
        Function<PolicyFile, Optional<Boolean>> setting = file -> Optional.ofNullable(
                switch (type) {
                    case "push", "push_pointers", "push_subtree" ->
                        file.agents().push();
                    case "publish" -> file.agents().publish();
                    default -> null;
                });
        return policies.files().stream()
                        .anyMatch(file -> (file.personal() || root.startsWith(file.base()))
                                && setting.apply(file).orElse(false))
                && policies.files().stream()
                        .allMatch(file -> setting.apply(file).orElse(true));
    }

    private static Verdict.Finding finding(String rule, String what, @Nullable String file) {
        return new Verdict.Finding(
                "agent-" + rule,
                Decision.APPROVE,
                Untrusted.line("an agent's plan " + what, 400),
                file,
                null,
                null,
                null);
    }
}
