def missed(*findings):
    """The targets that they miss. They must have some."""
    targets = [target for finding in findings for target in finding.targets]
    assert targets
    return [target for target in targets if not target.met]
