package dev.versionx.workspace;

import dev.versionx.plan.PlanDraft;
import dev.versionx.text.TextFile;
import java.util.Map;
import java.util.Optional;

/** What a planner returns: its decisions, and the files that they rest on. */
public record PlanProposal(PlanDraft draft, Map<String, Optional<TextFile>> files) {}
