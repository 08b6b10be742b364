package dev.versionx.policy;

import dev.versionx.host.Origin;
import dev.versionx.json.OmitEmpty;
import dev.versionx.json.RecordField;
import dev.versionx.plan.Kind;
import dev.versionx.text.UntrustedText;
import dev.versionx.text.Wording;
import dev.versionx.toml.TomlNode;
import dev.versionx.toml.TomlTree;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One {@code [[rule]]} of a policy file. {@code source} is its file and line. */
record PolicyRule(Head head, RuleCheck check, String source) {
    private static final Map<String, Class<? extends RuleCheck>> KINDS = new TreeMap<>(Map.of(
            "max_bump", PackageChecks.MaxBump.class,
            "dependencies", PackageChecks.Dependencies.class,
            "min_age", PackageChecks.MinAge.class,
            "runtimes", RuntimeVersionCheck.class,
            "hosts", AllowedHostsCheck.class,
            "signatures", PlanChecks.Signed.class,
            "release_branches", PlanChecks.ReleaseBranches.class,
            "max_ttl", PlanChecks.MaxTtl.class,
            "freeze", FreezeWindowCheck.class,
            "cel", CelRuleCheck.class));

    /** The keys that every kind has. */
    record Head(
            String id,
            String kind,
            Action action,
            @Nullable String message,
            @OmitEmpty List<String> packages,
            @OmitEmpty List<String> members,
            @OmitEmpty List<Way> transports,
            @OmitEmpty List<Kind> plans) {}

    enum Action {
        DENY,
        WARN,
        APPROVE
    }

    /** A transport, or a name for several. */
    enum Way {
        CLI,
        SDK,
        MCP_STDIO,
        MCP_HTTP,
        RPC,
        MCP,
        STDIO,
        HTTP,
        AGENT;

        boolean includes(Origin origin) {
            return switch (this) {
                case AGENT -> !origin.isUser();
                case MCP -> MCP_STDIO.includes(origin) || MCP_HTTP.includes(origin);
                case STDIO -> MCP_STDIO.includes(origin);
                case HTTP -> MCP_HTTP.includes(origin) || RPC.includes(origin);
                default -> origin.transport().name().equals(name());
            };
        }
    }

    static PolicyRule parse(TomlNode table) {
        TomlTree tree = new TomlTree(table);
        Set<String> common =
                RecordField.of(Head.class).stream().map(RecordField::name).collect(Collectors.toSet());
        String kind = table.at("kind").string().orElseThrow(() -> table.error("a rule has no kind"));
        Class<? extends RuleCheck> type = KINDS.get(kind);
        if (type == null) {
            throw table.at("kind")
                    .error("there is no kind of rule " + UntrustedText.quote(kind) + ". "
                            + Wording.didYouMean(kind, KINDS.keySet())
                                    .orElse("The kinds are: " + String.join(", ", KINDS.keySet())));
        }
        Set<String> known = Stream.concat(
                        common.stream(), RecordField.of(type).stream().map(RecordField::name))
                .collect(Collectors.toCollection(TreeSet::new));
        for (TomlNode entry : table.entries()) {
            if (!known.contains(entry.key())) {
                throw entry.error("a " + kind + " rule has no key " + UntrustedText.quote(entry.key()) + ". "
                        + Wording.didYouMean(entry.key(), known).orElse("Its keys are: " + String.join(", ", known)));
            }
        }
        Head head = tree.bind(Head.class, common::contains);
        if (!head.id().matches("[\\p{L}\\p{N}][\\p{L}\\p{N}_.-]{0,63}")) {
            throw table.at("id").error("a rule's id is up to 64 letters, digits, dots, dashes and underscores");
        }
        try {
            new Scope(head.packages(), head.members()).validate();
        } catch (IllegalArgumentException e) {
            throw table.at("packages").error("in rule " + head.id() + ", " + e.getMessage());
        }
        RuleCheck check = tree.bind(type, key -> !common.contains(key));
        try {
            check.validate();
        } catch (IllegalArgumentException e) {
            throw (table.at("when").exists() ? table.at("when") : table)
                    .error("in rule " + head.id() + ", " + e.getMessage());
        }
        return new PolicyRule(head, check, table.file().name() + ":" + table.line());
    }

    String id() {
        return head.id();
    }

    Decision action() {
        return Decision.valueOf(head.action().name());
    }

    Scope scope() {
        return new Scope(head.packages(), head.members());
    }

    boolean sitsIn(RuleContext ruleContext) {
        return (head.transports().isEmpty()
                        || head.transports().stream()
                                .anyMatch(way ->
                                        way.includes(ruleContext.context().origin())))
                && ruleContext
                        .plan()
                        .map(plan -> head.plans().isEmpty() || head.plans().contains(plan.kind()))
                        .orElse(check.judgesWorkspace());
    }

    /** The rule in a sentence. */
    String describe() {
        String verb = switch (head.action()) {
            case DENY -> "Denies ";
            case WARN -> "Warns of ";
            case APPROVE -> "Needs a person's approval for ";
        };
        return verb
                + check.describe()
                + (scope().equals(new Scope(List.of(), List.of())) ? "" : "; only for " + scope())
                + (head.transports().isEmpty()
                        ? ""
                        : "; only over "
                                + head.transports().stream().map(Wording::id).collect(Collectors.joining(", ")));
    }
}
