package dev.versionx.policy;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import dev.versionx.toml.TomlNode;
import dev.versionx.toml.TomlTree;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One policy file, checked.
 *
 * @param base the directory that it governs. Its members' patterns start there.
 * @param waivedIn the directory whose waivers lift its rules: {@code base}, or for a fleet's policy the fleet's own
 * @param personal whether it is the user's own, which governs every workspace
 * @param keys the public keys that it trusts, by their holders' names
 */
record PolicyFile(
        Path file,
        Path base,
        boolean personal,
        List<PolicyRule> rules,
        Map<String, List<SshKey>> keys,
        Agents agents,
        @Nullable OnFailure onFailure,
        Path waivedIn) {
    static final String NAME = "versionx.policy.toml";

    private record Content(
            @OmitEmpty List<JsonNode> rule,
            @OmitEmpty Map<String, JsonNode> keys,
            @Nullable Agents agents,
            @Nullable Saga saga) {}

    /** What agents may do with no approval, and whether their client may ask for one. */
    record Agents(
            @Nullable Boolean push,
            @Nullable Boolean publish,
            @Nullable Boolean elicitation) {}

    record Saga(@Nullable String onFailure) {}

    PolicyFile governing(Path directory) {
        return new PolicyFile(file, directory, personal, rules, keys, agents, onFailure, waivedIn);
    }

    SensitiveSetting keysAsSetting() {
        return new SensitiveSetting(file.toString(), "keys", keys.toString(), SensitiveSetting.Use.RESOLVE);
    }

    static PolicyFile parse(TextFile text, Path file, Path base, boolean personal, Path waivedIn) {
        TomlNode top = TomlNode.parse(text);
        Content content = new TomlTree(top).bind(Content.class);
        TomlNode onFailure = top.at("saga", "on_failure");
        if (onFailure
                .string()
                .filter(way -> !way.matches("revert|delete-tag|mark-failed"))
                .isPresent()) {
            throw onFailure.error("saga.on_failure must be revert, delete-tag or mark-failed");
        }
        Map<String, PolicyRule> rules = new LinkedHashMap<>();
        for (TomlNode table : top.at("rule").elements()) {
            PolicyRule rule = PolicyRule.parse(table);
            if (rules.put(rule.id(), rule) != null) {
                throw table.at("id").error("two rules have the id " + rule.id());
            }
        }
        Map<String, List<SshKey>> keys = new TreeMap<>();
        for (TomlNode holder : top.at("keys").entries()) {
            keys.put(
                    holder.key(),
                    (holder.isArray() ? holder.elements() : List.of(holder))
                            .stream()
                                    .map(key -> key.string()
                                            .flatMap(SshKey::parse)
                                            .orElseThrow(
                                                    () -> key.error("the key of " + UntrustedText.quote(holder.key())
                                                            + " is not the line of an ssh-ed25519 .pub file")))
                                    .toList());
        }
        return new PolicyFile(
                file,
                base,
                personal,
                List.copyOf(rules.values()),
                keys,
                Objects.requireNonNullElse(content.agents(), new Agents(null, null, null)),
                onFailure
                        .string()
                        .map(way -> OnFailure.valueOf(way.replace('-', '_').toUpperCase(Locale.ROOT)))
                        .orElse(null),
                waivedIn);
    }
}
