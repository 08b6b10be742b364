package dev.versionx.policy;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.plan.ReleaseEdit;
import dev.versionx.plan.SetWaiver;
import dev.versionx.plan.Step;
import dev.versionx.text.UntrustedText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What an agent's plan never does without a person: change what binds the agent, or send anything out. */
final class AgentSafeguards {
    private AgentSafeguards() {}

    /** Only a person's own command changes what is trusted: no approval, waiver or signature lets a tool. */
    static List<Verdict.Finding> findings(
            Context context, List<Step> steps, ChangedFiles changed, Path root, PolicyFileChain policies) {
        List<Verdict.Finding> findings = new ArrayList<>();
        Set<String> waivers = new HashSet<>();
        for (Step step : steps) {
            String type = step.getClass().getAnnotation(JsonTypeName.class).value();
            if (step instanceof SetWaiver waiver) {
                waivers.add(waiver.file());
                findings.add(finding(
                        "waiver",
                        (waiver.action() == Step.Action.CREATE ? "adds" : "removes") + " a waiver of " + waiver.rule(),
                        waiver.file()));
            } else if (step instanceof ReleaseEdit.ReplaceVersion plain
                    && changed.all().stream()
                            .anyMatch(file -> file.edited().equals(plain.file())
                                    && ChangedFiles.isManifestOrLockfile(file.path()))) {
                // The text may also stand in an override, a git reference or an address, which no rule reads.
                findings.add(finding(
                        "manifest",
                        "replaces a version as plain text in " + plain.file() + ", which a package manager reads",
                        plain.file()));
            } else if (step instanceof Step.Task task && task.needsPerson() && !isAllowed(type, policies, root)) {
                findings.add(finding(type, "includes " + task.label(), null));
            }
        }
        GuardedSettings guarded = new GuardedSettings(context, root, changed, policies);
        for (ChangedFile file : changed.all()) {
            for (String setting : waivers.contains(file.edited()) ? List.<String>of() : guarded.changedIn(file)) {
                if (setting.startsWith("settings.trusted_config_paths")) {
                    throw new VersionxException(
                            ErrorCode.POLICY_DENIED,
                            "No tool may change trusted_config_paths",
                            "A person can run: versionx settings set trusted_config_paths DIR");
                }
                findings.add(finding("settings", "changes " + setting, file.path()));
            }
        }
        return findings;
    }

    /** No signature lifts it. An approval does, by being the person's later word. */
    static Verdict.Finding rejected() {
        return finding("rejected", "was rejected by a person", null);
    }

    /** One policy over the whole workspace must allow it, and none forbid it. */
    private static boolean isAllowed(String type, PolicyFileChain policies, Path root) {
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
                UntrustedText.line("an agent's plan " + what, 400),
                file,
                null,
                null,
                null);
    }
}
