package dev.versionx.step;

import dev.versionx.plan.Plan;
import dev.versionx.plan.Step;
import dev.versionx.workspace.PlannedEdits;
import java.nio.file.Path;
import java.util.List;

/** The policy, as apply sees it. One judges one plan once, and reads nothing until it is asked. */
public interface PlanJudge {
    /** Whether a key that the user trusts has signed the plan. */
    boolean isVouchedFor();

    /** Adds what a member's own policies, and this workspace's, make of that member's plan. */
    void include(String member, Path memberRoot, Plan memberPlan, List<Step> steps, PlannedEdits edits);

    /** Throws unless these steps may run now. Otherwise it audits what it let pass, and gives its warnings. */
    List<String> admit(List<Step> steps, PlannedEdits edits);
}
