package dev.versionx.policy;

import dev.versionx.host.Context;
import dev.versionx.json.OmitEmpty;
import dev.versionx.text.UntrustedText;
import dev.versionx.workspace.Workspace;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/** A description of the rules and waivers that are in force in a workspace. */
public record Statute(
        List<Entry> rules, List<Waiver> waivers, @OmitEmpty List<String> notes) {
    public record Entry(String id, String kind, Decision action, String meaning, String source) {}

    /** A policy that cannot be read is a {@code config_invalid} error. */
    public static Statute of(Context context, Workspace workspace) {
        PolicyFileChain policies = PolicyEvaluator.policiesOf(context, workspace);
        List<Entry> rules = new ArrayList<>();
        List<Waiver> waivers = new ArrayList<>();
        List<String> notes = new ArrayList<>();
        for (PolicyFile file : policies.files()) {
            file.rules()
                    .forEach(rule -> rules.add(new Entry(
                            rule.id(),
                            rule.head().kind(),
                            rule.action(),
                            UntrustedText.line(rule.describe(), 600),
                            rule.source())));
            for (Waiver waiver :
                    Waiver.in(file.waivedIn(), policies::name, context.clock().instant(), notes::add)) {
                waivers.add(waiver);
                if (file.rules().stream().noneMatch(rule -> rule.id().equals(waiver.rule()))) {
                    notes.add("The waiver " + waiver.file() + " names no rule of " + policies.name(file.file()));
                } else if (waiver.status() == Waiver.Status.EXPIRING) {
                    notes.add("The waiver " + waiver.file() + " expires soon, at " + waiver.expires());
                }
            }
        }
        if (policies.files().stream().noneMatch(file -> file.base().equals(workspace.root()))
                && Files.isDirectory(workspace.root().resolve(Waiver.DIRECTORY))) {
            notes.add("No policy lies beside " + Waiver.DIRECTORY + ", so the files there waive nothing");
        }
        return new Statute(rules, waivers, notes);
    }
}
