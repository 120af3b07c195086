def search(instance, run):
    import helper

    return [(helper.HOME, [retailer]) for retailer in range(instance.retailer_count)[:: run.parameters["step"]]]
