"""`bump --unattended` in a terminal. The Action's tests cover the rest of it."""


def test_shallow_checkout_is_released_once(team):
    jobs = team.job(), team.job()
    first, again = (team.semrel("bump", "--push", "--unattended", "--json", job=job).json for job in jobs)
    assert (first["state"], again["state"]) == ("released", "already-released")
    assert first["commit"] == again["commit"] == team.at("v1.3.0")


def test_rejected_push_is_undone(team):
    team.remote_hook("pre-receive", "exit 1")
    job = team.checkout()
    before = job.state()
    assert "semrel pr" in team.semrel("bump", "--push", "--unattended", job=job, code=1).err
    assert job.state() == before
