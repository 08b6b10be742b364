package dev.versionx.policy;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.json.OmitEmpty;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The result of evaluating the policy for a plan or a workspace. The decision is the strictest action that is not
 * lifted.
 */
public record Verdict(
        Decision decision,
        @OmitEmpty List<Finding> findings,
        @OmitEmpty List<String> notes,

        @JsonPropertyDescription("The rules that were checked, each as FILE#ID. Built-in rules are left out.")
        @OmitEmpty
        List<String> checked) {
    public Verdict(Decision decision, List<Finding> findings, List<String> notes) {
        this(decision, findings, notes, List.of());
    }

    public record Finding(
            String rule,
            Decision action,
            String message,

            @JsonPropertyDescription("The workspace's file that breaks the rule.") @Nullable
            String file,

            @JsonPropertyDescription("The line in that file.") @Nullable
            Integer line,

            @JsonPropertyDescription("The rule's file and line. Absent for a built-in rule.") @Nullable
            String source,

            @JsonPropertyDescription("The waiver, approval or signature by which it does not count.") @Nullable
            String liftedBy) {

        Finding lifted(String by) {
            return new Finding(rule, action, message, file, line, source, by);
        }

        @Override
        public String toString() {
            return message + " (" + (source == null ? "built-in rule " + rule : "rule " + rule + ", " + source) + ")";
        }
    }

    public static Verdict of(List<Finding> findings, List<String> notes) {
        return of(findings, notes, List.of());
    }

    public static Verdict of(List<Finding> findings, List<String> notes, List<String> checked) {
        List<Finding> sorted = findings.stream()
                .distinct()
                .sorted(Comparator.comparing((Finding finding) -> finding.liftedBy() != null)
                        .thenComparing(Finding::action, Comparator.reverseOrder()))
                .toList();
        boolean clear = sorted.isEmpty() || sorted.get(0).liftedBy() != null;
        return new Verdict(
                clear ? Decision.ALLOW : sorted.get(0).action(),
                sorted,
                notes.stream().distinct().toList(),
                checked.stream().distinct().toList());
    }

    /** The findings that count and have this action. */
    public List<Finding> standing(Decision action) {
        return findings.stream()
                .filter(finding -> finding.liftedBy() == null && finding.action() == action)
                .toList();
    }

    /** The first few reasons for the decision, each on a line of its own. */
    public String reasons() {
        List<Finding> reasons = standing(decision);
        return reasons.stream().limit(10).map(finding -> "\n- " + finding).collect(Collectors.joining())
                + (reasons.size() > 10 ? "\n- and " + (reasons.size() - 10) + " more" : "");
    }
}
